package dev.jeton.gateway.browser.upstream;

import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.login.Freshness;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.token.identity.StandardClaims;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.Flow;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Someone whom the upstream provider vouches for, and whom the realm admits.
 *
 * @param authTimeMs 0 if the provider did not say when they signed in
 */
record UpstreamUser(String name, long authTimeMs, Map<String, Object> claims) {
    private static final int MAX_NAME = 240;

    /** Takes an ID token that has been checked, and the provider's userinfo, which may be empty. */
    static UpstreamUser admit(Upstream upstream, ForeignJwt idToken, Map<String, Object> userInfo, long nowMs) {
        Map<String, Object> claims = claimsOf(idToken, userInfo);
        UpstreamUser user = new UpstreamUser(nameIn(claims, upstream), idToken.authTimeMs(nowMs), claims);
        upstream.requiredClaims().forEach((claim, allowed) -> {
            if (!user.has(claim, allowed)) {
                throw user.refused(ErrorCode.ACCESS_DENIED
                        .because("upstream_claims", "This account may not sign in here.")
                        .withDetail("The user's claim " + claim
                                + " is missing or unverified, or has none of the values in requiredClaims."));
            }
        });
        return user;
    }

    /** Refuses the user unless the ID token shows as recent a sign-in as the app has asked for. */
    UpstreamUser freshFor(Flow flow, Upstream upstream, ForeignJwt idToken, long nowMs) {
        if (!new Freshness(flow.getAuthorization()).isShownBy(idToken, Flows.startOf(flow), nowMs)) {
            throw refused(ErrorCode.LOGIN_REQUIRED.because(
                    "upstream_not_fresh", upstream.name() + " did not confirm a fresh sign-in."));
        }
        return this;
    }

    private static Map<String, Object> claimsOf(ForeignJwt idToken, Map<String, Object> userInfo) {
        // OpenID Connect Core 5.3.2.
        if (!userInfo.isEmpty() && !idToken.text("sub").equals(String.valueOf(userInfo.get("sub")))) {
            throw UpstreamProvider.unusable("its userinfo is about another user");
        }
        Map<String, Object> signed = idToken.claims().toJSONObject();
        Map<String, Object> claims = new HashMap<>(userInfo);
        // Drops userinfo's email_verified if the ID token names another address.
        if (signed.containsKey("email") && !Objects.equals(signed.get("email"), userInfo.get("email"))) {
            claims.remove("email_verified");
        }
        // Only the ID token speaks of this sign-in.
        claims.keySet().removeAll(List.of(Identity.ACR, Identity.AMR));
        claims.putAll(signed);
        return StandardClaims.typed(claims);
    }

    private static String nameIn(Map<String, Object> claims, Upstream upstream) {
        String claim = upstream.usernameClaim();
        Object value = claims.get(claim) instanceof Long number ? number.toString() : claims.get(claim);
        if (!(value instanceof String name) || !name.matches("\\P{Cc}{1," + MAX_NAME + "}")) {
            throw UpstreamProvider.unusable("it gave no usable claim " + claim);
        }
        if (isUnverified(claim, claims)) {
            throw UpstreamProvider.unusable("the user's email address is not verified")
                    .asFailedProof(Refusal.Party.USER, Optional.of(upstream.userPrefix() + name));
        }
        return upstream.userPrefix() + name;
    }

    // Anyone can claim another's address at some providers, and would get their account here with it.
    private static boolean isUnverified(String claim, Map<String, Object> claims) {
        return claim.equals("email") && !Boolean.TRUE.equals(claims.get("email_verified"));
    }

    // Of a list, such as the user's groups, one is enough.
    private boolean has(String claim, Set<String> allowed) {
        Object value = claims.get(claim);
        Stream<?> values = value instanceof List<?> list ? list.stream() : Stream.of(value);
        return !isUnverified(claim, claims)
                && values.filter(Objects::nonNull).map(String::valueOf).anyMatch(allowed::contains);
    }

    private Refusal refused(Refusal refusal) {
        return refusal.asFailedProof(Refusal.Party.USER, Optional.of(name));
    }
}
