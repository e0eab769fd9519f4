package dev.jeton.gateway.oauth.code;

import dev.jeton.gateway.browser.flow.Callback;
import dev.jeton.gateway.browser.flow.Callbacks;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.oauth.requestobject.RequestObjects;
import dev.jeton.gateway.realm.Client;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Flow;
import java.util.concurrent.CompletableFuture;

/** {@code authorize} (RFC 6749 4.1.1, OpenID Connect Core 3.1.2): reads the request, and starts its flow. */
public final class AuthorizeEndpoint implements Endpoint {

    private final AuthorizationParser parser;
    private final PushedRequests pushed;
    private final AuthorizationFlow steps;
    private final RequestObjects requestObjects;
    private final Callbacks callbacks;

    public AuthorizeEndpoint(
            AuthorizationParser parser,
            PushedRequests pushed,
            AuthorizationFlow steps,
            RequestObjects requestObjects,
            Callbacks callbacks) {
        this.requestObjects = requestObjects;
        this.callbacks = callbacks;
        this.parser = parser;
        this.pushed = pushed;
        this.steps = steps;
    }

    @Override
    public CompletableFuture<Response> handle(Request request) {
        Parameters parameters = request.http().query();
        return AuthorizationFlow.clientOf(parameters.required("client_id"), request)
                .thenCompose(client -> read(client, parameters, request)
                        .thenCompose(asked -> Flows.begin(
                                request,
                                Flow.newBuilder().setAuthorization(asked),
                                flow -> steps.start(flow, client, request))));
    }

    private CompletableFuture<AuthorizationRequest> read(Client client, Parameters parameters, Request request) {
        String requestUri = parameters.orEmpty("request_uri");
        if (PushedRequests.isPushed(requestUri)) {
            return pushed.open(requestUri, client, request);
        }
        return Refusal.mapping(
                        () -> requestObjects.resolve(parameters, client, request),
                        refusal -> reportedIfPossible(refusal, client, parameters, request))
                .thenCompose(resolved -> parse(client, resolved, request));
    }

    // Nothing in a request object that was refused counts, so only the parameters beside it can say where to.
    private Refusal reportedIfPossible(Refusal refusal, Client client, Parameters outer, Request request) {
        try {
            return callbacks
                    .of(AuthorizationParser.destination(client, outer).build(), client, request)
                    .reporting(refusal);
        } catch (Refusal noDestination) {
            return refusal;
        }
    }

    private CompletableFuture<AuthorizationRequest> parse(Client client, Parameters parameters, Request request) {
        AuthorizationRequest.Builder asked = AuthorizationParser.destination(client, parameters);
        Callback callback = callbacks.of(asked.build(), client, request);
        return Refusal.mapping(
                () -> {
                    if (client.browser().requirePushedRequests()) {
                        throw ErrorCode.INVALID_REQUEST.because("not_pushed", "This client must push its requests.");
                    }
                    return parser.complete(asked, client, parameters, request);
                },
                callback::reporting);
    }
}
