package dev.jeton.gateway.oauth.revocation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.Status;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** {@code token/revoke} (RFC 7009). The token's form says what it is, so {@code token_type_hint} is not needed. */
public final class RevocationEndpoint {
    public static final String ROUTE = "token/revoke";

    private final TokenResolver resolver;
    private final TokenLog tokenLog;

    public RevocationEndpoint(TokenResolver resolver, TokenLog tokenLog) {
        this.resolver = resolver;
        this.tokenLog = tokenLog;
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        return resolver.resolveToRevoke(request.form().required("token"), request.request())
                .thenCompose(presented -> revoke(presented, request))
                .thenApply(done -> Response.json(Map.of()));
    }

    private CompletableFuture<?> revoke(PresentedToken presented, ClientRequest request) {
        // RFC 7009 2.2: an invalid token is no error.
        if (!presented.isOf(request.realm()) || !presented.isOAuthToken()) {
            return completedFuture(null);
        }
        if (presented.status() == Status.EXPIRED) {
            return presented.belongsTo(request.realm(), request.client())
                    ? tokenLog.revokeLocallyExpired(presented.grant(), presented.token(), request.request())
                    : completedFuture(null);
        }
        // RFC 7009 2.1.
        if (!presented.belongsTo(request.realm(), request.client())) {
            throw ErrorCode.INVALID_GRANT.because("wrong_client", "The token was issued to another client.");
        }
        // Also when it is already revoked: that revocation may not have reached the point of being acknowledged.
        return tokenLog.revoke(presented.grant(), presented.token(), request.request());
    }
}
