package dev.jeton.gateway.realm;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * An OpenID provider that a realm's users sign in with.
 *
 * @param id its key under {@code upstreams}, or empty for the realm's {@code upstream}
 * @param name what users are shown
 * @param requiredClaims for each claim that a user must have, the values that will do
 * @param endpoints by their names in discovery, for those that are not at the issuer's own origin
 * @param acrValues those that it is known to deliver, and so must if an app asks for one
 * @param backchannelLogout whether its logout tokens end sessions here
 * @param globalRevocation whether it may end all of one of its users' tokens
 */
public record Upstream(
        String id,
        String name,
        String issuer,
        String clientId,
        String clientSecret,
        List<String> scopes,
        String usernameClaim,
        Map<String, Set<String>> requiredClaims,
        Map<String, URI> endpoints,
        List<String> acrValues,
        boolean backchannelLogout,
        boolean globalRevocation) {
    /** The {@link #userPrefix} of the realm's {@code upstream}. */
    public static final String USER_PREFIX = "upstream:";

    private static final Pattern ANY_PREFIX = Pattern.compile("upstream(?:\\.[^:]*+)?:");

    /** Whether a name has the form of any provider's users'. */
    public static boolean isUsersName(String name) {
        return ANY_PREFIX.matcher(name).lookingAt();
    }

    /** Starts the name of each of its users, so that none can pose as another provider's, or as one from the configuration. */
    public String userPrefix() {
        return id.isEmpty() ? USER_PREFIX : "upstream." + id + ":";
    }

    /** What events name it as, when it has asked for a revocation. */
    public String asActor() {
        return "upstream/" + issuer;
    }

    /** Never the secret. */
    @Override
    public String toString() {
        return issuer;
    }
}
