package dev.jeton.gateway.grant;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.client.ClientRequest;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.realm.GrantType;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** {@code access_token} (RFC 6749 3.2). */
public final class TokenEndpoint {
    public static final String ROUTE = "access_token";

    private final Map<GrantType, GrantHandler> handlers;

    public TokenEndpoint(Map<GrantType, GrantHandler> handlers) {
        this.handlers = new EnumMap<>(handlers);
    }

    public Set<GrantType> grantTypes() {
        return handlers.keySet();
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        GrantType type = GrantType.parse(request.form().required("grant_type"))
                .filter(handlers::containsKey)
                .orElseThrow(() -> ErrorCode.UNSUPPORTED_GRANT_TYPE.because(
                        "unknown_grant_type", "The grant_type is not supported."));
        if (!request.client().may(type)) {
            throw ErrorCode.UNAUTHORIZED_CLIENT.because(
                    "grant_type_not_listed", "The client may not use the grant type " + type.value() + ".");
        }
        return requireNonNull(handlers.get(type)).handle(request).thenApply(TokenResponse::toResponse);
    }
}
