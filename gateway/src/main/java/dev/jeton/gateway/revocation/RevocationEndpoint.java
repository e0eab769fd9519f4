package dev.jeton.gateway.revocation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.client.ClientRequest;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.log.Commands;
import dev.jeton.gateway.token.Presented;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.query.TokenService;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** {@code token/revoke} (RFC 7009). The token's form says what it is, so {@code token_type_hint} is not needed. */
public final class RevocationEndpoint {
    public static final String ROUTE = "token/revoke";

    private final TokenResolver resolver;
    private final Commands commands;
    private final TokenService service;

    public RevocationEndpoint(TokenResolver resolver, Commands commands, TokenService service) {
        this.resolver = resolver;
        this.commands = commands;
        this.service = service;
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        return resolver.resolve(request.form().required("token"), request.request())
                .thenCompose(presented -> revoke(presented, request))
                .thenApply(done -> Response.json(Map.of()));
    }

    private CompletableFuture<?> revoke(Presented presented, ClientRequest request) {
        // RFC 7009 2.2: an invalid token is no error.
        if (!presented.isOf(request.realm()) || presented.status() == Status.EXPIRED) {
            return completedFuture(null);
        }
        // RFC 7009 2.1.
        if (!presented.belongsTo(request.realm(), request.client())) {
            throw ErrorCode.INVALID_GRANT.because("wrong_client", "The token was issued to another client.");
        }
        // Also when it is already revoked: that revocation may not have reached the point of being acknowledged.
        LogRecord command = commands.about(presented.grant(), request.nowMs())
                .setRevokeToken(presented.token())
                .build();
        return service.submit(presented.route(), command, request.request().deadline());
    }
}
