package dev.jeton.gateway.realm;

import java.net.URI;
import java.util.Optional;
import java.util.Set;

/**
 * How a client deals with browsers.
 *
 * @param name what users are shown
 * @param requestUris where its request objects may be fetched, without fragments
 */
public record BrowserPolicy(
        String name,
        RedirectUris redirectUris,
        RedirectUris postLogoutRedirectUris,
        Optional<URI> backchannelLogoutUri,
        Set<String> allowedOrigins,
        Set<URI> requestUris,
        Set<ResponseType> responseTypes,
        boolean skipConsent,
        boolean requirePushedRequests,
        boolean claimsInIdToken) {}
