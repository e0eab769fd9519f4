package dev.jeton.gateway.realm;

import java.util.Set;

/**
 * How a client deals with browsers.
 *
 * @param name what users are shown
 */
public record BrowserPolicy(
        String name,
        RedirectUris redirectUris,
        RedirectUris postLogoutRedirectUris,
        Set<String> allowedOrigins,
        boolean skipConsent,
        boolean requirePushedRequests,
        boolean claimsInIdToken) {}
