package dev.jeton.verifier.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.util.Base64URL;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.text.ParseException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The checks of RFC 9449 4.3, for one request. The caller does the last two: that the proof's key is the token's, and
 * that its id has not been seen before.
 *
 * @param url what the client called, by the server's own knowledge
 * @param accessToken the token that the proof must be for, or null at the token endpoint
 * @param provider checks the signature; null for the JDK's
 */
public record DpopCheck(
        String method,
        String url,
        @Nullable String accessToken,
        long nowMs,
        @Nullable Provider provider) {
    /** How far a proof's time may be from this machine's. */
    public static final long SKEW_MS = 60_000;

    private static final int MAX_LENGTH = 16 << 10;

    /** What a check finds. */
    public sealed interface Outcome {}

    /**
     * The proof has passed.
     *
     * @param key the RFC 7638 thumbprint of its key
     * @param expiresAtMs until when it would pass again
     */
    public record Proven(String key, String id, long expiresAtMs) implements Outcome {}

    /** The proof is refused. */
    public enum Flaw implements Outcome {
        /** It is no JWT of the type {@code dpop+jwt} with a {@code jti}. */
        MALFORMED,
        /** The public key in its header did not sign it. */
        SIGNATURE,
        /** It is for another method or URL. */
        TARGET,
        /** It is too old or too new. */
        TIME,
        /** It is for another access token. */
        TOKEN
    }

    /** Checks the value of a {@code DPoP} header. */
    public Outcome of(String proof) {
        if (proof.length() > MAX_LENGTH) {
            return Flaw.MALFORMED;
        }
        try {
            return of(JWSObject.parse(proof.strip()));
        } catch (ParseException | JOSEException | RuntimeException malformed) {
            // Some malformed headers make Nimbus throw unchecked exceptions.
            return Flaw.MALFORMED;
        }
    }

    private Outcome of(JWSObject signed) throws JOSEException {
        Map<String, Object> claims = requireNonNullElse(signed.getPayload().toJSONObject(), Map.of());
        if (!isOfDpopType(signed.getHeader()) || !(claims.get("jti") instanceof String id) || id.isEmpty()) {
            return Flaw.MALFORMED;
        }
        JWK key = signed.getHeader().getJWK();
        if (key == null || key.isPrivate() || !PublicKeySignatures.isSignedBy(signed, key, provider)) {
            return Flaw.SIGNATURE;
        }
        if (!isForThisRequest(claims)) {
            return Flaw.TARGET;
        }
        if (!(claims.get("iat") instanceof Number made) || Math.abs(made.doubleValue() * 1000 - nowMs) > SKEW_MS) {
            return Flaw.TIME;
        }
        if (accessToken != null
                && !Base64URL.encode(sha256(accessToken)).toString().equals(claims.get("ath"))) {
            return Flaw.TOKEN;
        }
        return new Proven(key.computeThumbprint().toString(), id, (long) (made.doubleValue() * 1000) + SKEW_MS);
    }

    // RFC 7515 4.1.9: a media type, which may be written in full.
    private static boolean isOfDpopType(JWSHeader header) {
        String type = String.valueOf(header.getType());
        return (type.equalsIgnoreCase("dpop+jwt") || type.equalsIgnoreCase("application/dpop+jwt"))
                && !JWSAlgorithm.Family.HMAC_SHA.contains(header.getAlgorithm());
    }

    private boolean isForThisRequest(Map<String, Object> claims) {
        Optional<String> called = Uris.target(url);
        return method.equals(claims.get("htm"))
                && called.isPresent()
                && claims.get("htu") instanceof String named
                && called.equals(Uris.target(named));
    }

    /** The SHA-256 hash of a text in UTF-8. */
    public static byte[] sha256(String text) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** Never the token. */
    @Override
    public String toString() {
        return method + " " + url;
    }
}
