package dev.jeton.gateway.oauth.grant;

import java.util.concurrent.CompletableFuture;

/** Carries out one grant type, for a client that is allowed to use it. */
public interface GrantHandler {
    /** Completes once the tokens are durable. */
    CompletableFuture<TokenResponse> handle(GrantRequest request);
}
