package dev.jeton.gateway.oauth.code;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.authentication.bearer.DpopProof;
import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.browser.flow.AnsweredRequests;
import dev.jeton.gateway.browser.flow.Callbacks;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.oauth.requestobject.RequestObjects;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.state.id.Base64Url;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * {@code par} (RFC 9126). The {@code request_uri} is the request itself, sealed, so that pushing stores nothing. It is
 * marked as spent when it has been answered.
 */
public final class PushedRequests {
    public static final String ROUTE = "par";

    private static final String PREFIX = "urn:ietf:params:oauth:request_uri:";

    private final AuthorizationParser parser;
    private final Sealer sealer;
    private final AnsweredRequests answers;
    private final RequestObjects requestObjects;
    private final Callbacks callbacks;

    public PushedRequests(
            AuthorizationParser parser,
            Sealer sealer,
            AnsweredRequests answers,
            RequestObjects requestObjects,
            Callbacks callbacks) {
        this.requestObjects = requestObjects;
        this.callbacks = callbacks;
        this.parser = parser;
        this.sealer = sealer;
        this.answers = answers;
    }

    public CompletableFuture<Response> push(ClientRequest request) {
        // RFC 9126 2.1.
        if (request.form().optional("request_uri").isPresent()) {
            throw ErrorCode.INVALID_REQUEST.because("request_uri", "A pushed request cannot have a request_uri.");
        }
        Optional<String> proven =
                DpopProof.of(request.request(), request.client()).map(DpopProof::key);
        return requestObjects
                .resolve(request.form(), request.client(), request.request())
                .thenCompose(parameters -> parser.complete(
                        AuthorizationParser.destination(request.client(), parameters),
                        request.client(),
                        parameters,
                        request.request()))
                .thenApply(asked -> {
                    // A gateway of release one would open it as a request for a code, and one without PKCE.
                    if (asked.getLoginCheck()) {
                        throw ErrorCode.UNSUPPORTED_RESPONSE_TYPE.because(
                                "response_type", "The response_type must be code.");
                    }
                    // RFC 9449 10.1.
                    String key = proven.orElse(asked.getDpopKey());
                    if (!asked.getDpopKey().isEmpty() && !asked.getDpopKey().equals(key)) {
                        throw ErrorCode.INVALID_DPOP_PROOF.because(
                                "dpop_key", "The DPoP proof is signed with another key than dpop_jkt.");
                    }
                    Duration lifetime = request.client().protection().profile().pushLifetimeIn(request.realm());
                    Sealed.Builder pushed = Sealed.newBuilder()
                            .setAuthorization(asked.toBuilder()
                                    .setDpopKey(key)
                                    .setPushedId(Base64Url.encode(Randomness.bytes(16))));
                    String sealed = sealer.seal(
                            Sealer.Purpose.PUSHED_REQUEST,
                            request.realm(),
                            pushed,
                            request.nowMs() + lifetime.toMillis());
                    return Response.json(
                            201, Map.of("request_uri", PREFIX + sealed, "expires_in", lifetime.toSeconds()));
                });
    }

    static boolean isPushed(String requestUri) {
        return requestUri.startsWith(PREFIX);
    }

    /**
     * Reads a pushed request back. That works until it has been answered, since browsers reload and prefetch (RFC 9126
     * 4).
     */
    CompletableFuture<AuthorizationRequest> open(String requestUri, Client client, Request request) {
        Sealed opened = sealer.open(
                        Sealer.Purpose.PUSHED_REQUEST, request.realm(), requestUri.substring(PREFIX.length()))
                .filter(pushed -> pushed.getAuthorization().getClientId().equals(client.id()))
                .orElseThrow(PushedRequests::unknown);
        AuthorizationRequest asked = opened.getAuthorization();
        return Refusal.mapping(
                () -> opened.getExpiresAtMs() > request.nowMs()
                        ? answers.requireOpen(asked, request).thenApply(open -> asked)
                        : failedFuture(unknown()),
                refusal -> callbacks
                        .ifStillRegistered(asked, request)
                        .map(callback -> callback.offering(refusal))
                        .orElse(refusal));
    }

    private static Refusal unknown() {
        return ErrorCode.INVALID_REQUEST_URI.because(
                "request_uri_unknown", "The request has expired, or has been used.");
    }
}
