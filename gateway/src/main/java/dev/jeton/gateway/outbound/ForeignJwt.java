package dev.jeton.gateway.outbound;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.jeton.gateway.credential.NativeCrypto;
import dev.jeton.gateway.http.Limits;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.state.query.UnavailableException;
import java.text.ParseException;
import java.time.Duration;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A JWT that someone else has signed with an asymmetric key. Until it is verified, its claims prove nothing. */
public record ForeignJwt(SignedJWT signed, JWTClaimsSet claims) {
    public static final List<JWSAlgorithm> ALGORITHMS = JwtStyle.ALGORITHMS.stream()
            .filter(algorithm -> !JWSAlgorithm.Family.HMAC_SHA.contains(algorithm))
            .toList();

    /** How far another machine's clock may be from this one's. */
    public static final long SKEW_MS = Duration.ofMinutes(1).toMillis();

    private static final int LEAST_RSA_BITS = 2048;
    private static final int MOST_RSA_BITS = 8192;

    /** Empty if it is malformed, unsigned, or signed with a shared secret. */
    public static Optional<ForeignJwt> parse(String text) {
        Limits.checkToken(text);
        try {
            SignedJWT signed = SignedJWT.parse(text.strip());
            return Optional.of(new ForeignJwt(signed, signed.getJWTClaimsSet()))
                    .filter(jwt -> ALGORITHMS.contains(signed.getHeader().getAlgorithm()));
        } catch (ParseException | RuntimeException malformed) {
            // Some malformed headers make Nimbus throw unchecked exceptions.
            return Optional.empty();
        }
    }

    /** Tries the configured keys alone. A key or URL in the header is never used. */
    public CompletableFuture<Boolean> isSignedByOneOf(PublicKeys keys, Fetcher fetcher) {
        if (keys instanceof PublicKeys.At remote) {
            return fetcher.cached(remote.url())
                    .thenCompose(known -> isSignedByOneOf(keysIn(known))
                            ? completedFuture(true)
                            : fetcher.recent(remote.url()).thenApply(latest -> isSignedByOneOf(keysIn(latest))));
        }
        return completedFuture(isSignedByOneOf(((PublicKeys.Inline) keys).keys()));
    }

    private boolean isSignedByOneOf(JWKSet keys) {
        String kid = signed.getHeader().getKeyID();
        return keys.getKeys().stream()
                .filter(key -> kid == null || key.getKeyID() == null || kid.equals(key.getKeyID()))
                .filter(key -> !KeyUse.ENCRYPTION.equals(key.getKeyUse()))
                .anyMatch(this::isSignedBy);
    }

    public boolean isSignedBy(JWK key) {
        JWSHeader header = signed.getHeader();
        try {
            boolean usable = key instanceof ECKey
                    || (key instanceof RSAKey && key.size() >= LEAST_RSA_BITS && key.size() <= MOST_RSA_BITS);
            if (!usable || (key.getAlgorithm() != null && !key.getAlgorithm().equals(header.getAlgorithm()))) {
                return false;
            }
            JWSVerifier verifier =
                    new DefaultJWSVerifierFactory().createJWSVerifier(header, ((AsymmetricJWK) key).toPublicKey());
            verifier.getJCAContext().setProvider(NativeCrypto.provider());
            return signed.verify(verifier);
        } catch (JOSEException | RuntimeException unusableKey) {
            return false;
        }
    }

    /** Empty if the claim is missing or is not a text. */
    public String text(String claim) {
        return claims.getClaim(claim) instanceof String text ? text : "";
    }

    /** A time claim in milliseconds, or 0 if there is none. */
    public long timeMs(String claim) {
        Object value = claims.getClaim(claim);
        if (value instanceof Number seconds) {
            return seconds.longValue() * 1000;
        }
        return value instanceof Date date ? date.toInstant().toEpochMilli() : 0;
    }

    /** Whether it has an expiry, and by a clock within {@link #SKEW_MS} of this one, is in force. */
    public boolean isCurrentAt(long nowMs) {
        return timeMs("exp") > nowMs - SKEW_MS && Math.max(timeMs("iat"), timeMs("nbf")) <= nowMs + SKEW_MS;
    }

    private static JWKSet keysIn(Map<String, Object> document) {
        try {
            return JWKSet.parse(document);
        } catch (ParseException | RuntimeException e) {
            throw new UnavailableException("a configured key set cannot be read");
        }
    }
}
