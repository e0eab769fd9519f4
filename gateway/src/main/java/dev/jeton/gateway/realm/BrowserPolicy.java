package dev.jeton.gateway.realm;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a client deals with browsers.
 *
 * @param name what users are shown
 */
public record BrowserPolicy(
        String name,
        List<String> redirectUris,
        List<String> postLogoutRedirectUris,
        Set<String> allowedOrigins,
        boolean skipConsent,
        boolean requirePushedRequests,
        boolean claimsInIdToken,
        boolean anyLoopbackPort) {
    private static final Pattern LOOPBACK =
            Pattern.compile("(http://(?:127\\.0\\.0\\.1|\\[::1]))(?::\\d{1,5})?([/?].*)?");

    public boolean allowsRedirectTo(String uri) {
        return anyLoopbackPort ? matches(redirectUris, uri) : redirectUris.contains(uri);
    }

    public boolean allowsLogoutRedirectTo(String uri) {
        return matches(postLogoutRedirectUris, uri);
    }

    // RFC 9700 2.1: exactly, except that a native app's loopback port may vary (RFC 8252 7.3).
    private static boolean matches(List<String> registered, String uri) {
        return registered.stream().map(BrowserPolicy::withoutLoopbackPort).anyMatch(withoutLoopbackPort(uri)::equals);
    }

    private static String withoutLoopbackPort(String uri) {
        Matcher parts = LOOPBACK.matcher(uri);
        return parts.matches() ? parts.group(1) + requireNonNullElse(parts.group(2), "") : uri;
    }
}
