package dev.jeton.gateway.revocation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.client.ClientRequest;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.log.Journal;
import dev.jeton.gateway.region.Regions;
import dev.jeton.gateway.token.Presented;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.schemas.internal.Status;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** {@code token/revoke} (RFC 7009). The token's form says what it is, so {@code token_type_hint} is not needed. */
public final class RevocationEndpoint {
    public static final String ROUTE = "token/revoke";

    private final TokenResolver resolver;
    private final Journal journal;

    public RevocationEndpoint(TokenResolver resolver, Journal journal) {
        this.resolver = resolver;
        this.journal = journal;
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        return resolver.resolve(request.form().required("token"), request.request(), Regions.Reach.ANY_LAG)
                .thenCompose(presented -> revoke(presented, request))
                .thenApply(done -> Response.json(Map.of()));
    }

    private CompletableFuture<?> revoke(Presented presented, ClientRequest request) {
        // RFC 7009 2.2: an invalid token is no error.
        if (!presented.isOf(request.realm()) || !presented.isOAuthToken()) {
            return completedFuture(null);
        }
        if (presented.status() == Status.EXPIRED) {
            return presented.belongsTo(request.realm(), request.client())
                    ? journal.revokeUnlessExpired(presented.grant(), presented.token(), request.request())
                    : completedFuture(null);
        }
        // RFC 7009 2.1.
        if (!presented.belongsTo(request.realm(), request.client())) {
            throw ErrorCode.INVALID_GRANT.because("wrong_client", "The token was issued to another client.");
        }
        // Also when it is already revoked: that revocation may not have reached the point of being acknowledged.
        return journal.revoke(presented.grant(), presented.token(), request.request());
    }
}
