package dev.jeton.gateway.oauth.oidc;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.format.SealedTerms;
import dev.jeton.gateway.token.identity.StandardClaims;
import dev.jeton.gateway.token.identity.Subjects;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.http.Response;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** {@code userinfo} (OpenID Connect Core 5.3). */
public record UserInfoEndpoint(
        BearerAuthenticator bearers,
        TokenResolver resolver,
        Users users,
        SealedTerms terms,
        Subjects subjects,
        UserInfoFormat format)
        implements Endpoint {
    public static final String ROUTE = "userinfo";

    private static final String INTERACTION_ID = "x-fapi-interaction-id";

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
                    return BearerAuthenticator.clientOf(presented, request)
                            .thenCompose(client -> claimsFor(presented, client, request)
                                    .thenCompose(claims -> format.answer(claims, client, request))
                                    .thenApply(answer -> client.protection().isFapi2()
                                            ? withInteractionId(answer, request)
                                            : answer));
                });
    }

    // FAPI-CIBA has a protected resource send the caller's id back, or else a new one.
    private static Response withInteractionId(Response answer, Request request) {
        return answer.header(
                INTERACTION_ID,
                request.http()
                        .header(INTERACTION_ID)
                        .filter(id -> id.matches("[\\w-]{1,64}"))
                        .orElseGet(() -> UUID.randomUUID().toString()));
    }

    private CompletableFuture<Map<String, Object>> claimsFor(PresentedToken presented, Client client, Request request) {
        Realm realm = request.realm();
        return resolver.wholeGrantOf(presented, request)
                .thenCompose(grant -> users.of(grant, request).thenApply(found -> {
                    Identity user = found.orElseThrow(() -> BearerAuthenticator.invalid("user_gone", request));
                    Map<String, Object> claims =
                            StandardClaims.revealedBy(presented.token().getScopesList(), realm, user);
                    if (!presented.scopesNarrowed()) {
                        claims.putAll(StandardClaims.named(
                                terms.of(grant, realm).getUserinfoClaimsList(), realm, client, user));
                    }
                    // As the token has it, which is how its ID token does.
                    claims.put(
                            "sub",
                            requireNonNull(
                                    presented.claims(realm, request.nowMs()).get("sub")));
                    if (!client.oidc().standardIdTokens()) {
                        claims.put("subname", user.name());
                    }
                    subjects.hideUser(claims, realm, client, grant);
                    return claims;
                }));
    }
}
