package dev.jeton.gateway.oauth.grant;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.authentication.bearer.DpopProof;
import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Encryption;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Binding;
import dev.jeton.gateway.token.identity.Recipient;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Response;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** {@code access_token} (RFC 6749 3.2). */
public final class TokenEndpoint {
    public static final String ROUTE = Realm.TOKEN_ROUTE;

    private final Map<GrantType, GrantHandler> handlers;

    private final Fetcher fetcher;

    public TokenEndpoint(Map<GrantType, GrantHandler> handlers, Fetcher fetcher) {
        this.handlers = handlers;
        this.fetcher = fetcher;
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        GrantType type = GrantType.find(request.form().required("grant_type"), handlers.keySet())
                .orElseThrow(() -> ErrorCode.UNSUPPORTED_GRANT_TYPE.because(
                        "unknown_grant_type", "The grant_type is not supported."));
        require(request.client(), type);
        Optional<DpopProof> proof = DpopProof.of(request.request(), request.client());
        GrantRequest grantRequest = new GrantRequest(
                request.request(),
                request.client(),
                request.form(),
                type,
                proof,
                bindingFor(request, proof),
                request.workload());
        return issue(grantRequest).thenApply(tokens -> {
            if (request.client().isStranger()) {
                request.realm().runtimeClients().gotToken(request.realm(), request.client(), request.nowMs());
            }
            return tokens.toResponse();
        });
    }

    private CompletableFuture<TokenResponse> issue(GrantRequest request) {
        GrantHandler handler = requireNonNull(handlers.get(request.type()));
        Optional<Encryption> encryption = request.client().oidc().idTokenEncryption();
        return encryption.isEmpty()
                ? handler.handle(request)
                : Recipient.of(encryption, request.client(), fetcher)
                        .thenCompose(recipient -> handler.handle(request)
                                .thenApply(tokens -> tokens.encryptedTo(recipient.orElseThrow())));
    }

    private static Binding bindingFor(ClientRequest request, Optional<DpopProof> proof) {
        Optional<Binding> toProof = proof.map(given -> new Binding.DpopKey(given.key()));
        return switch (request.client().protection().constraint()) {
            case OPTIONAL_DPOP -> toProof.orElse(new Binding.Bearer());
            // RFC 9449 5.2.
            case DPOP ->
                toProof.orElseThrow(() ->
                        ErrorCode.INVALID_DPOP_PROOF.because("dpop_missing", "This client must send a DPoP proof."));
            case CERTIFICATE ->
                Binding.toCertificateOf(request.request())
                        .orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                                "certificate_missing", "This client must connect with a TLS certificate."));
        };
    }

    public static void require(Client client, GrantType type) {
        if (!client.may(type)) {
            throw ErrorCode.UNAUTHORIZED_CLIENT.because(
                    "grant_type_not_listed", "The client may not use the grant type " + type.value() + ".");
        }
    }
}
