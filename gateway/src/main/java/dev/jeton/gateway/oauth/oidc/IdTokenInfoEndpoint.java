package dev.jeton.gateway.oauth.oidc;

import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.Status;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** {@code idtokeninfo}: AM's way for a client to have its ID token checked, which here includes its grant. */
public final class IdTokenInfoEndpoint {
    public static final String ROUTE = "idtokeninfo";

    private final IdTokens idTokens;
    private final TokenResolver resolver;

    public IdTokenInfoEndpoint(IdTokens idTokens, TokenResolver resolver) {
        this.idTokens = idTokens;
        this.resolver = resolver;
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        return idTokens.read(request.form().required("id_token"), request.request())
                .thenCompose(read -> {
                    IdTokens.IdToken token = read.orElseThrow(() -> invalid("unknown"));
                    if (!token.grant().getClientId().equals(request.client().id())) {
                        throw invalid("wrong_client");
                    }
                    if (token.expiresAtMs() <= request.nowMs()) {
                        throw invalid("expired");
                    }
                    return resolver.statusOfIdToken(token.grant(), token.id(), token.expiresAtMs(), request.request())
                            .thenApply(status -> {
                                if (status != Status.OK) {
                                    throw invalid(PresentedToken.reasonOf(status));
                                }
                                Map<String, Object> claims = token.claims().toJSONObject();
                                request.form()
                                        .optional("claims")
                                        .ifPresent(names -> claims.keySet().retainAll(namesIn(names)));
                                return Response.json(claims);
                            });
                });
    }

    private static Set<String> namesIn(String list) {
        return Arrays.stream(list.split(",")).map(String::strip).collect(Collectors.toSet());
    }

    private static Refusal invalid(String reason) {
        return ErrorCode.INVALID_REQUEST.because(reason, "The ID token is not valid.");
    }
}
