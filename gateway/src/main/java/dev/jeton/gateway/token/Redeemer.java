package dev.jeton.gateway.token;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.log.Audit;
import dev.jeton.gateway.token.log.Commands;
import dev.jeton.gateway.token.region.Regions;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.UseWithdrawn;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Redeem;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.query.Deadline;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/**
 * Spends single-use tokens, so that a 503 never costs a login.
 *
 * <p>A command that times out may still be in the log, and the client's retry would then look like theft. So a gateway
 * that answers 503 withdraws its use, and keeps at it until the log has the withdrawal. And a gateway that meets an
 * earlier use gives that use's gateway time to withdraw it, before it calls this one reuse.
 */
public final class Redeemer {
    /** How long to wait for another gateway to withdraw its use, before calling this one reuse. It counts from a verdict, which shows that the log works again. */
    private static final Duration SETTLING_TIME = Duration.ofMillis(1_500);

    /** How long the 503 is held back, so that the withdrawal is normally in the log before any retry. */
    private static final Duration WITHDRAWAL_WAIT = Duration.ofMillis(500);

    private static final Duration WITHDRAWAL_ATTEMPT = Duration.ofSeconds(6);
    private static final Executor SHORTLY = CompletableFuture.delayedExecutor(50, MILLISECONDS);

    private final Regions regions;
    private final Commands commands;
    private final Clock clock;

    /** This gateway's uses that may yet be withdrawn. Each future completes once that is settled. */
    private final Map<ByteString, CompletableFuture<Void>> unsettled = new ConcurrentHashMap<>();

    public Redeemer(Regions regions, Commands commands, Clock clock) {
        this.regions = regions;
        this.commands = commands;
        this.clock = clock;
    }

    /** Completes with {@code OK} once {@code spent} has been exchanged for the new tokens, or else with why not. */
    public CompletableFuture<Status> redeem(PresentedToken spent, List<Token> tokens, Duration grace, Request request) {
        Redeem.Builder redeem = Redeem.newBuilder()
                .setPresented(spent.token().getId())
                .setClientId(spent.grant().getClientId())
                .addAllTokens(tokens)
                .setGraceMs(grace.toMillis())
                .setConfirmsReuse(true);
        LogRecord command =
                commands.about(spent.grant(), request).setRedeem(redeem).build();
        ByteString use = command.getRequestId();
        CompletableFuture<Void> settled = new CompletableFuture<>();
        unsettled.put(use, settled);
        Runnable settle = () -> {
            unsettled.remove(use);
            settled.complete(null);
        };
        Regions.Log log = regions.logFor(spent, request);
        return decide(log, command, request.deadline())
                .thenApply(status -> {
                    settle.run();
                    Audit.log(command, status);
                    return status;
                })
                .exceptionallyCompose(failure -> withdraw(log, spent, command)
                        .thenRun(settle)
                        .copy()
                        .completeOnTimeout(null, WITHDRAWAL_WAIT.toMillis(), MILLISECONDS)
                        .thenCompose(waited -> failedFuture(failure)));
    }

    /** Completes once no withdrawal is outstanding, which a clean shutdown waits for. */
    public CompletableFuture<Void> whenSettled() {
        return CompletableFuture.allOf(unsettled.values().toArray(CompletableFuture<?>[]::new));
    }

    private CompletableFuture<Status> decide(Regions.Log log, LogRecord command, Deadline deadline) {
        return log.submit(command, deadline).thenCompose(verdict -> {
            if (verdict.getStatus() != Status.SPENT) {
                return completedFuture(verdict.getStatus());
            }
            LogRecord.Builder again = command.toBuilder();
            again.getRedeemBuilder().addAllSettledUses(verdict.getUnsettledUsesList());
            return whenSettled(verdict.getCertain() ? List.of() : verdict.getUnsettledUsesList(), deadline)
                    .thenCompose(settled -> decide(log, again.build(), deadline));
        });
    }

    // Waits until these earlier uses can no longer be withdrawn. If the deadline comes first, the command is not
    // submitted again.
    private CompletableFuture<Void> whenSettled(List<ByteString> uses, Deadline deadline) {
        return CompletableFuture.allOf(uses.stream().map(this::whenSettled).toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, deadline.leftAt(System.nanoTime()).toNanos(), NANOSECONDS);
    }

    private CompletableFuture<Void> whenSettled(ByteString use) {
        return commands.isOwn(use)
                ? unsettled.getOrDefault(use, completedFuture(null))
                : new CompletableFuture<Void>().completeOnTimeout(null, SETTLING_TIME.toMillis(), MILLISECONDS);
    }

    private CompletableFuture<Void> withdraw(Regions.Log log, PresentedToken spent, LogRecord use) {
        LogRecord withdrawal = commands.about(spent.grant(), clock.millis())
                .setCause(Cause.UNDELIVERED)
                .setWithdraw(UseWithdrawn.newBuilder().setSpent(spent.token()).setUseId(use.getRequestId()))
                .setTraceparent(use.getTraceparent())
                .build();
        CompletableFuture<Void> durable = new CompletableFuture<>();
        appendUntilDurable(log, withdrawal, durable);
        return durable;
    }

    private void appendUntilDurable(Regions.Log log, LogRecord record, CompletableFuture<Void> durable) {
        Deadline attempt = new Deadline(System.nanoTime() + WITHDRAWAL_ATTEMPT.toNanos());
        var unused = log.append(record, attempt).whenComplete((done, failure) -> {
            if (failure == null || record.getWithdraw().getSpent().getExpiresAtMs() < clock.millis()) {
                durable.complete(null);
            } else {
                SHORTLY.execute(() -> appendUntilDurable(log, record, durable));
            }
        });
    }
}
