package dev.jeton.gateway.log;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.rules.Decision;
import dev.jeton.state.store.Retention;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Revokes in bulk, at the cost of one record in each partition, however many tokens there are. */
public final class CutOffs {
    private final Commands commands;
    private final TokenService service;
    private final Clock clock;

    public CutOffs(Commands commands, TokenService service, Clock clock) {
        this.commands = commands;
        this.service = service;
        this.clock = clock;
    }

    /**
     * Completes once every earlier grant is dead, and every later one will live. Gateways' clocks differ, so the cut-off
     * lies a little in the future, and this waits until it is past on all of them.
     */
    public CompletableFuture<CutOff> cut(CutOff target, Cause cause, String actor, Deadline deadline) {
        return write(target, cause, actor, deadline)
                // If it came into force late, a login or token may have begun a new grant in between.
                .thenCompose(made -> clock.millis() > made.getUntilMs()
                        ? write(target, cause, actor, deadline)
                        : completedFuture(made))
                .thenCompose(made -> new CompletableFuture<CutOff>()
                        .completeOnTimeout(
                                made, made.getUntilMs() + Retention.SKEW_MS + 1 - clock.millis(), MILLISECONDS));
    }

    private CompletableFuture<CutOff> write(CutOff target, Cause cause, String actor, Deadline deadline) {
        long now = clock.millis();
        CutOff cutOff = target.toBuilder().setUntilMs(now + Retention.SKEW_MS).build();
        LogRecord command = commands.start(now)
                .setCause(cause)
                .setActor(actor)
                .setCutOff(cutOff)
                .build();
        // The first partition publishes the fact. The others only apply it, so that analysts see it once.
        LogRecord echo = commands.start(now)
                .setMirrored(Decision.factOf(command).setCutOff(cutOff))
                .build();
        return service.submit(Route.toPartition(0), command, deadline)
                .thenCompose(published -> CompletableFuture.allOf(IntStream.range(1, service.partitions())
                        .mapToObj(partition -> service.submit(Route.toPartition(partition), echo, deadline))
                        .toArray(CompletableFuture<?>[]::new)))
                .thenApply(applied -> {
                    Audit.log(command, Status.OK);
                    return cutOff;
                });
    }
}
