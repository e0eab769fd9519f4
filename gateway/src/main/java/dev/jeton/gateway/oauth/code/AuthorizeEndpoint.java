package dev.jeton.gateway.oauth.code;

import dev.jeton.gateway.browser.flow.Callback;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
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

    public AuthorizeEndpoint(AuthorizationParser parser, PushedRequests pushed, AuthorizationFlow steps) {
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
        AuthorizationRequest.Builder asked = AuthorizationParser.destination(client, parameters);
        Callback callback = new Callback(asked.build(), request);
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
