package dev.jeton.gateway.oauth.oidc;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.identity.StandardClaims;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.http.Response;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** {@code userinfo} (OpenID Connect Core 5.3). */
public final class UserInfoEndpoint implements Endpoint {
    public static final String ROUTE = "userinfo";

    private final BearerAuthenticator bearers;
    private final TokenResolver resolver;
    private final Users users;

    public UserInfoEndpoint(BearerAuthenticator bearers, TokenResolver resolver, Users users) {
        this.bearers = bearers;
        this.resolver = resolver;
        this.users = users;
    }

    @Override
    public CompletableFuture<Response> handle(Request request) {
        // RFC 9700 4.3.2: never from the query.
        return bearers.authenticate(
                        BearerAuthenticator.tokenOf(request, request.http().form()), request)
                .thenCompose(presented -> {
                    BearerAuthenticator.requireScope(presented, SignIn.OPENID);
                    if (!request.realm().mayHave(presented.grant().getUser())) {
                        throw BearerAuthenticator.invalid("unknown_user", request);
                    }
                    return resolver.wholeGrantOf(presented, request)
                            .thenCompose(grant -> users.of(grant, request))
                            .thenApply(found -> {
                                Identity user =
                                        found.orElseThrow(() -> BearerAuthenticator.invalid("user_gone", request));
                                Map<String, Object> claims = StandardClaims.revealedBy(
                                        presented.token().getScopesList(), request.realm(), user);
                                // As the token has it, which is how its ID token does.
                                claims.put(
                                        "sub",
                                        requireNonNull(presented
                                                .claims(request.realm(), request.nowMs())
                                                .get("sub")));
                                if (request.realm()
                                        .knownClient(presented.grant().getClientId())
                                        .filter(client -> client.oidc().standardIdTokens())
                                        .isEmpty()) {
                                    claims.put("subname", user.name());
                                }
                                return Response.json(claims);
                            });
                });
    }
}
