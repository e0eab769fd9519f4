package dev.jeton.gateway.oauth.polling;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.SealedTerms;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.DeviceRequest;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.state.id.Route;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Stores a user's one answer to a request where its client will look for it. Thread-safe. */
public record UserAnswers(
        References references, SealedTerms terms, Logins logins, ReplayGuard replayGuard, TokenLog tokenLog) {
    public CompletableFuture<Boolean> isAnswered(PendingRequest pending, Request request) {
        return replayGuard.isSpent(markOf(pending), request);
    }

    /** Completes with false if the request has another answer already. */
    public CompletableFuture<Boolean> store(
            PendingRequest pending, boolean allowed, Flow flow, Grant login, Request request) {
        DeviceRequest asked = pending.asked();
        Route route = References.routeOf(asked.getAnswer()).orElseThrow();
        Grant grant = terms
                .addTo(logins.grantUnder(login, route, pending.client(), request), asked.getTerms(), request.realm())
                .toBuilder()
                .setForDevice(true)
                .build();
        Token answer = Minter.stored(
                        allowed ? TokenKind.DEVICE_CODE : TokenKind.DEVICE_DENIAL, request.nowMs(), Duration.ZERO)
                .setId(references.idOf(asked.getAnswer()).bytes())
                .setExpiresAtMs(asked.getExpiresAtMs())
                .addAllScopes(asked.getScopesList())
                .addAllAudiences(asked.getResourcesList())
                .build();
        // The same page may send the same answer again, after a double click or a 503. The store keeps the first.
        ByteString holder = ByteString.copyFromUtf8(flow.getNonce() + allowed).concat(login.getId());
        return replayGuard
                .spend(markOf(pending), holder, asked.getExpiresAtMs(), request)
                .thenCompose(first -> first
                        ? tokenLog.issue(grant, List.of(answer), request).thenApply(durable -> true)
                        : completedFuture(false));
    }

    private static List<String> markOf(PendingRequest pending) {
        return List.of("device", pending.asked().getAnswer());
    }
}
