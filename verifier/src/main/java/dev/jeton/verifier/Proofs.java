package dev.jeton.verifier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.Base64URL;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Checks DPoP proofs (RFC 9449 4.3), and remembers them for as long as they would pass. Thread-safe. */
final class Proofs {
    static final long SKEW_SECONDS = 60;

    private static final int MAX_REMEMBERED = 1_000_000;
    private static final int LEAST_RSA_BITS = 2048;
    private static final int MOST_RSA_BITS = 8192;

    private final IdSet seen = new IdSet();
    private long forgottenAt;

    Verification check(Verification.Valid valid, String token, String proof, String method, URI url) {
        Verification refused = new Verification.Invalid(Verification.Reason.PROOF);
        if (!(Jwts.parse(proof) instanceof JWSObject signed)
                || valid.dpopKey().filter(key -> isSignedBy(signed, key)).isEmpty()) {
            return refused;
        }
        Map<String, Object> claims = requireNonNullElse(signed.getPayload().toJSONObject(), Map.of());
        long now = System.currentTimeMillis() / 1000;
        boolean fits = method.equals(claims.get("htm"))
                && claims.get("htu") instanceof String target
                && normalised(target).equals(normalised(url.toString()))
                && Base64URL.encode(sha256(token)).toString().equals(claims.get("ath"))
                && claims.get("iat") instanceof Number made
                && Math.abs(made.doubleValue() - now) <= SKEW_SECONDS;
        if (!fits || !(claims.get("jti") instanceof String id)) {
            return refused;
        }
        return remember(sha256(valid.dpopKey().orElseThrow() + id), now).orElse(valid);
    }

    private synchronized Optional<Verification> remember(byte[] id, long now) {
        if (seen.contains(id)) {
            return Optional.of(new Verification.Invalid(Verification.Reason.PROOF));
        }
        if (seen.size() >= MAX_REMEMBERED && forgottenAt != now) {
            forgottenAt = now;
            seen.forget(now);
        }
        if (seen.size() >= MAX_REMEMBERED) {
            return Optional.of(new Verification.Unknown("too many DPoP proofs to remember"));
        }
        seen.add(id, now + 2 * SKEW_SECONDS + 1, now);
        return Optional.empty();
    }

    private static boolean isSignedBy(JWSObject signed, String thumbprint) {
        JWSHeader header = signed.getHeader();
        JWK key = header.getJWK();
        try {
            return "dpop+jwt".equalsIgnoreCase(String.valueOf(header.getType()))
                    && (key instanceof ECKey
                            || (key instanceof RSAKey && key.size() >= LEAST_RSA_BITS && key.size() <= MOST_RSA_BITS))
                    && key.computeThumbprint().toString().equals(thumbprint)
                    && signed.verify(new DefaultJWSVerifierFactory()
                            .createJWSVerifier(header, ((AsymmetricJWK) key).toPublicKey()));
        } catch (JOSEException e) {
            return false;
        }
    }

    // RFC 3986 6.2.2 and 6.2.3, without the query and fragment.
    private static String normalised(String url) {
        try {
            URI uri = new URI(url).normalize();
            int port = uri.getPort() >= 0 ? uri.getPort() : "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80;
            return (uri.getScheme() + "://" + uri.getHost()).toLowerCase(Locale.ROOT) + ":" + port
                    + ("".equals(uri.getPath()) ? "/" : uri.getPath());
        } catch (URISyntaxException e) {
            return url;
        }
    }

    private static byte[] sha256(String text) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
