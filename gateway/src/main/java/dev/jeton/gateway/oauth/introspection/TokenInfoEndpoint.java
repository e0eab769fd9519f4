package dev.jeton.gateway.oauth.introspection;

import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.identity.Subjects;
import dev.jeton.http.Response;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** {@code tokeninfo}: AM's older way for the holder of an access token to read it. */
public final class TokenInfoEndpoint implements Endpoint {
    public static final String ROUTE = "tokeninfo";

    private final BearerAuthenticator bearers;
    private final Subjects subjects;

    public TokenInfoEndpoint(BearerAuthenticator bearers, Subjects subjects) {
        this.subjects = subjects;
        this.bearers = bearers;
    }

    @Override
    public CompletableFuture<Response> handle(Request request) {
        String text = BearerAuthenticator.tokenOf(request, request.http().query());
        return bearers.authenticate(text, request)
                .thenCompose(presented -> BearerAuthenticator.clientOf(presented, request)
                        .thenApply(client -> {
                            Map<String, Object> answer = presented.claims(request.realm(), request.nowMs());
                            answer.put("scope", presented.token().getScopesList());
                            answer.put("access_token", text);
                            subjects.hideUser(answer, request.realm(), client, presented.grant());
                            return Response.json(answer);
                        }));
    }
}
