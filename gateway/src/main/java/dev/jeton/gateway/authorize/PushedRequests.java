package dev.jeton.gateway.authorize;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.client.ClientRequest;
import dev.jeton.gateway.credential.Randomness;
import dev.jeton.gateway.dpop.Proof;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.log.Marks;
import dev.jeton.gateway.login.Flows;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.Sealer;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.state.id.Base64Url;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * {@code par} (RFC 9126). The {@code request_uri} is the request itself, sealed, so that pushing stores nothing. It is
 * marked as spent when a user has answered it.
 */
public final class PushedRequests {
    public static final String ROUTE = "par";

    private static final String PREFIX = "urn:ietf:params:oauth:request_uri:";

    private final AuthorizationParser parser;
    private final Sealer sealer;
    private final Marks marks;

    public PushedRequests(AuthorizationParser parser, Sealer sealer, Marks marks) {
        this.parser = parser;
        this.sealer = sealer;
        this.marks = marks;
    }

    public CompletableFuture<Response> push(ClientRequest request) {
        // RFC 9126 2.1.
        if (request.form().optional("request_uri").isPresent()) {
            throw ErrorCode.INVALID_REQUEST.because("request_uri", "A pushed request cannot have a request_uri.");
        }
        Optional<String> proven = Proof.of(request.request(), null).map(Proof::key);
        AuthorizationRequest.Builder destination = AuthorizationParser.destination(request.client(), request.form());
        return parser.complete(destination, request.client(), request.form(), request.request())
                .thenApply(asked -> {
                    // RFC 9449 10.1.
                    String key = proven.orElse(asked.getDpopKey());
                    if (!asked.getDpopKey().isEmpty() && !asked.getDpopKey().equals(key)) {
                        throw ErrorCode.INVALID_DPOP_PROOF.because(
                                "dpop_key", "The DPoP proof is signed with another key than dpop_jkt.");
                    }
                    Duration lifetime = request.realm().signIn().lifetimes().pushedRequest();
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

    /** It can be opened again until it has been answered, since browsers reload and prefetch (RFC 9126 4). */
    CompletableFuture<AuthorizationRequest> open(String requestUri, Client client, Request request) {
        AuthorizationRequest asked = sealer.open(
                        Sealer.Purpose.PUSHED_REQUEST, request.realm(), requestUri.substring(PREFIX.length()))
                .filter(opened -> opened.getExpiresAtMs() > request.nowMs()
                        && opened.getAuthorization().getClientId().equals(client.id()))
                .orElseThrow(() -> invalid("request_uri_unknown"))
                .getAuthorization();
        return marks.isSpent(nameOf(asked), request).thenApply(spent -> {
            if (spent) {
                throw invalid("request_uri_spent");
            }
            return asked;
        });
    }

    /** Does nothing for a request that was not pushed. */
    CompletableFuture<Void> spend(AuthorizationRequest asked, Request request) {
        if (asked.getPushedId().isEmpty()) {
            return completedFuture(null);
        }
        long outlastsEveryFlow = request.nowMs()
                + request.realm()
                        .signIn()
                        .lifetimes()
                        .pushedRequest()
                        .plus(Flows.LIFETIME)
                        .toMillis();
        return marks.spend(nameOf(asked), outlastsEveryFlow, request).thenAccept(first -> {
            if (!first) {
                throw invalid("request_uri_spent");
            }
        });
    }

    private static List<String> nameOf(AuthorizationRequest asked) {
        return List.of("pushed", asked.getPushedId());
    }

    private static Refusal invalid(String reason) {
        return ErrorCode.INVALID_REQUEST_URI.because(reason, "The request has expired, or has been used.");
    }
}
