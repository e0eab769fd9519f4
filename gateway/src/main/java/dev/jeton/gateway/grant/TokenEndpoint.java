package dev.jeton.gateway.grant;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.client.ClientRequest;
import dev.jeton.gateway.dpop.Proof;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** {@code access_token} (RFC 6749 3.2). */
public final class TokenEndpoint {
    public static final String ROUTE = "access_token";

    private final Map<GrantType, GrantHandler> handlers = new EnumMap<>(GrantType.class);

    public TokenEndpoint(Function<GrantType, GrantHandler> handlerFor) {
        Arrays.stream(GrantType.values()).forEach(type -> handlers.put(type, handlerFor.apply(type)));
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        GrantType type = GrantType.parse(request.form().required("grant_type"))
                .orElseThrow(() -> ErrorCode.UNSUPPORTED_GRANT_TYPE.because(
                        "unknown_grant_type", "The grant_type is not supported."));
        require(request.client(), type);
        Optional<Proof> proof = Proof.of(request.request(), null);
        // RFC 9449 5.2.
        if (proof.isEmpty() && request.client().requireDpop()) {
            throw ErrorCode.INVALID_DPOP_PROOF.because("dpop_missing", "This client must send a DPoP proof.");
        }
        GrantRequest grantRequest = new GrantRequest(request.request(), request.client(), request.form(), type, proof);
        return requireNonNull(handlers.get(type)).handle(grantRequest).thenApply(TokenResponse::toResponse);
    }

    public static void require(Client client, GrantType type) {
        if (!client.may(type)) {
            throw ErrorCode.UNAUTHORIZED_CLIENT.because(
                    "grant_type_not_listed", "The client may not use the grant type " + type.value() + ".");
        }
    }
}
