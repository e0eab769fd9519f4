package dev.jeton.gateway.realm;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The OpenID provider that a realm's users sign in with.
 *
 * @param name what users are shown
 * @param requiredClaims for each claim that a user must have, the values that will do
 * @param endpoints by their names in discovery, for those that are not at the issuer's own origin
 */
public record Upstream(
        String name,
        String issuer,
        String clientId,
        String clientSecret,
        List<String> scopes,
        String usernameClaim,
        Map<String, Set<String>> requiredClaims,
        Map<String, URI> endpoints) {
    /** Starts the name of each of its users, so that none can pose as one from the configuration. */
    public static final String USER_PREFIX = "upstream:";

    /** Never the secret. */
    @Override
    public String toString() {
        return issuer;
    }
}
