package dev.jeton.gateway.token.log;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.format.References;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Mark;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.store.Retention;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Spends things that are not stored tokens, such as an assertion's {@code jti}, once for the whole region. */
public final class ReplayGuard {
    private final References references;
    private final Commands commands;
    private final TokenService service;

    public ReplayGuard(References references, Commands commands, TokenService service) {
        this.references = references;
        this.commands = commands;
        this.service = service;
    }

    /** Completes with whether this was the first use. The name says what kind of thing it is, whose, and which. */
    public CompletableFuture<Boolean> spend(List<String> name, long expiresAtMs, Request request) {
        return spend(name, ByteString.copyFrom(Randomness.bytes(Long.BYTES)), expiresAtMs, request);
    }

    /** Spends it in the name of {@code holder}, who may do so again, to finish what a 503 has interrupted. */
    public CompletableFuture<Boolean> spend(List<String> name, ByteString holder, long expiresAtMs, Request request) {
        TokenId id = idOf(name, request);
        Mark.Builder mark =
                Mark.newBuilder().setId(id.bytes()).setHolder(holder).setKeepUntilMs(expiresAtMs + Retention.MARGIN_MS);
        return service.submit(
                        Route.of(id),
                        commands.start(request.nowMs()).setMark(mark).build(),
                        request.deadline())
                .thenApply(verdict -> verdict.getStatus() == Status.OK);
    }

    public CompletableFuture<Boolean> isSpent(List<String> name, Request request) {
        TokenId id = idOf(name, request);
        return service.lookUp(
                        Route.of(id),
                        Lookup.newBuilder().setTokenId(id.bytes()).setMark(true).build(),
                        request.deadline())
                .thenApply(found -> found.getStatus() == Status.SPENT);
    }

    private TokenId idOf(List<String> name, Request request) {
        return references.idOfName(
                Stream.concat(Stream.of("mark", request.realm().name()), name.stream())
                        .toArray(String[]::new));
    }
}
