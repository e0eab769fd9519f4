package dev.jeton.verifier;

import dev.jeton.verifier.Verification.Reason;
import dev.jeton.verifier.Verification.Valid;
import dev.jeton.verifier.internal.Uris;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What an authentic token must say to be one of this API's access tokens.
 *
 * @param audiences in normal form, or none for any
 */
record ExpectedClaims(String issuer, Set<String> audiences) {
    Optional<Reason> flawIn(Valid token) {
        Map<String, Object> claims = token.claims();
        long now = System.currentTimeMillis() / 1000;
        if (!token.text("tokenName").equals("access_token")) {
            return Optional.of(Reason.WRONG_KIND);
        }
        if (!token.text("iss").equals(issuer)) {
            return Optional.of(Reason.ISSUER);
        }
        List<?> named = claims.get("aud") instanceof List<?> list ? list : List.of(token.text("aud"));
        if (!audiences.isEmpty()
                && named.stream().map(String::valueOf).map(Uris::normalise).noneMatch(audiences::contains)) {
            return Optional.of(Reason.AUDIENCE);
        }
        // No leeway at the end of its life, since its revocation is forgotten soon after.
        boolean current = claims.get("exp") instanceof Number end
                && end.longValue() > now
                && !(claims.get("nbf") instanceof Number start && start.longValue() > now + Proofs.SKEW_SECONDS);
        return current ? Optional.empty() : Optional.of(Reason.TIME);
    }
}
