package dev.jeton.gateway.oauth.introspection;

import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.http.Response;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** {@code tokeninfo}: AM's older way for the holder of an access token to read it. */
public final class TokenInfoEndpoint implements Endpoint {
    public static final String ROUTE = "tokeninfo";

    private final BearerAuthenticator bearers;

    public TokenInfoEndpoint(BearerAuthenticator bearers) {
        this.bearers = bearers;
    }

    @Override
    public CompletableFuture<Response> handle(Request request) {
        String text = BearerAuthenticator.tokenOf(request, request.http().query());
        return bearers.authenticate(text, request).thenApply(presented -> {
            Map<String, Object> answer = presented.claims(request.realm(), request.nowMs());
            answer.put("scope", presented.token().getScopesList());
            answer.put("access_token", text);
            return Response.json(answer);
        });
    }
}
