package dev.jeton.gateway.browser.flow;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Flow;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Remembers which authorization requests have been answered, so that none is answered twice. */
public final class AnsweredRequests {
    private final ReplayGuard replayGuard;

    public AnsweredRequests(ReplayGuard replayGuard) {
        this.replayGuard = replayGuard;
    }

    /** Refuses a flow that has ended, as when the user goes back to one of its pages. */
    public CompletableFuture<Void> requireOpen(Flow flow, Request request) {
        return replayGuard
                .isSpent(nameOf(flow), request)
                .thenAccept(spent -> refuseIf(spent, AnsweredRequests::flowSpent));
    }

    /** Ends a flow, or refuses if it has ended already. */
    public CompletableFuture<Void> close(Flow flow, Request request) {
        return replayGuard
                .spend(nameOf(flow), flow.getExpiresAtMs(), request)
                .thenAccept(first -> refuseIf(!first, AnsweredRequests::flowSpent));
    }

    public CompletableFuture<Void> requireOpen(AuthorizationRequest pushed, Request request) {
        return replayGuard
                .isSpent(nameOf(pushed), request)
                .thenAccept(spent -> refuseIf(spent, AnsweredRequests::pushedSpent));
    }

    /** Ends a pushed request, which several flows may have opened. Does nothing for one that was not pushed. */
    public CompletableFuture<Void> close(AuthorizationRequest asked, Request request) {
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
        return replayGuard
                .spend(nameOf(asked), outlastsEveryFlow, request)
                .thenAccept(first -> refuseIf(!first, AnsweredRequests::pushedSpent));
    }

    /**
     * Fails with a refusal that nobody has signed in for, having ended its request if an operator's confidential client pushed
     * that. Anyone can make other requests, and must not be able to fill the store with their marks.
     */
    public <T> CompletableFuture<T> refuseAnonymously(AuthorizationRequest asked, Refusal refusal, Request request) {
        return request.realm()
                        .knownClient(asked.getClientId())
                        .filter(client -> !client.isPublic() && !client.isStranger())
                        .isEmpty()
                ? failedFuture(refusal)
                : close(asked, request).thenCompose(closed -> failedFuture(refusal));
    }

    private static void refuseIf(boolean spent, Supplier<Refusal> refusal) {
        if (spent) {
            throw refusal.get();
        }
    }

    private static List<String> nameOf(Flow flow) {
        return List.of("flow", flow.getNonce());
    }

    private static List<String> nameOf(AuthorizationRequest pushed) {
        return List.of("pushed", pushed.getPushedId());
    }

    private static Refusal flowSpent() {
        return ErrorCode.INVALID_REQUEST.because("flow_spent", "This request has been answered already.");
    }

    private static Refusal pushedSpent() {
        return ErrorCode.INVALID_REQUEST_URI.because("request_uri_spent", "The request has expired, or has been used.");
    }
}
