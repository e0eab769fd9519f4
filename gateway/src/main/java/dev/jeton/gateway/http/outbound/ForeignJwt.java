package dev.jeton.gateway.http.outbound;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.jeton.gateway.crypto.NativeCrypto;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.http.Limits;
import dev.jeton.verifier.internal.PublicKeySignatures;
import java.text.ParseException;
import java.time.Duration;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A JWT that someone else has signed with an asymmetric key. Until it is verified, its claims prove nothing. */
public record ForeignJwt(SignedJWT signed, JWTClaimsSet claims) {
    /** How far another machine's clock may be from this one's. */
    public static final long SKEW_MS = Duration.ofMinutes(1).toMillis();

    /** Uses of keys that sign no JWTs. A SPIFFE bundle has its certificate authorities among its keys. */
    private static final Set<String> OTHER_USES = Set.of(KeyUse.ENCRYPTION.identifier(), "x509-svid");

    /** Empty if it is malformed, unsigned, or signed with a shared secret. */
    public static Optional<ForeignJwt> parse(String text) {
        Limits.checkToken(text);
        return parseFetched(text);
    }

    /** The same without a limit, for one in an answer to {@link Fetcher}, which has its own. */
    public static Optional<ForeignJwt> parseFetched(String text) {
        try {
            SignedJWT signed = SignedJWT.parse(text.strip());
            return Optional.of(new ForeignJwt(signed, signed.getJWTClaimsSet()))
                    .filter(jwt ->
                            JwtStyle.ASYMMETRIC.contains(signed.getHeader().getAlgorithm()));
        } catch (ParseException | RuntimeException malformed) {
            // Some malformed headers make Nimbus throw unchecked exceptions.
            return Optional.empty();
        }
    }

    /** Tries the configured keys alone. A key or URL in the header is never used. */
    public CompletableFuture<Boolean> isSignedByOneOf(PublicKeys keys, Fetcher fetcher) {
        String kid = signed.getHeader().getKeyID();
        return new ForeignKeys(keys, fetcher)
                .pass(this::isSignedByOneOf, known -> kid != null && known.getKeyByKeyId(kid) != null);
    }

    public boolean isSignedWithOneOf(List<JWSAlgorithm> algorithms) {
        return algorithms.contains(signed.getHeader().getAlgorithm());
    }

    /** Whether {@code aud} is exactly this text, and no list. */
    public boolean hasSoleAudience(String audience) {
        return audience.equals(
                requireNonNullElse(signed.getPayload().toJSONObject(), Map.of()).get("aud"));
    }

    private boolean isSignedByOneOf(JWKSet keys) {
        String kid = signed.getHeader().getKeyID();
        return keys.getKeys().stream()
                .filter(key -> kid == null || key.getKeyID() == null || kid.equals(key.getKeyID()))
                .filter(key -> key.getKeyUse() == null
                        || !OTHER_USES.contains(key.getKeyUse().identifier()))
                .anyMatch(key -> PublicKeySignatures.isSignedBy(signed, key, NativeCrypto.provider()));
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

    /** When it says that its user signed in, but no later than now. 0 if it does not say. */
    public long authTimeMs(long nowMs) {
        return Math.max(0, Math.min(timeMs("auth_time"), nowMs));
    }

    /** Whether it has an expiry, and by a clock within {@link #SKEW_MS} of this one, is in force. */
    public boolean isCurrentAt(long nowMs) {
        return timeMs("exp") > nowMs - SKEW_MS && Math.max(timeMs("iat"), timeMs("nbf")) <= nowMs + SKEW_MS;
    }
}
