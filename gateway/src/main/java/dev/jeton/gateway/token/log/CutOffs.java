package dev.jeton.gateway.token.log;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.schemas.internal.Uncovered;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.rules.Decision;
import dev.jeton.state.store.Retention;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Revokes in bulk, at the cost of one record in each partition, however many tokens there are. */
public final class CutOffs {
    private static final int PAGE = 500;

    /** One bulk revocation, and the latest time that its cut-off may have. */
    private record Job(CutOff target, Initiator initiator, long latestMs, Deadline deadline) {}

    private final Commands commands;
    private final TokenService service;
    private final TokenLog tokenLog;
    private final Clock clock;

    public CutOffs(Commands commands, TokenService service, Clock clock) {
        this.commands = commands;
        this.service = service;
        this.tokenLog = new TokenLog(commands, service);
        this.clock = clock;
    }

    /**
     * Completes once every earlier grant is dead, and every later one will live. Gateways' clocks differ, so the
     * cut-off lies a little in the future, and this waits until it is past on all of them.
     */
    public CompletableFuture<CutOff> cut(CutOff target, Initiator initiator, Deadline deadline) {
        return service.surveyAll(TokenService.STATUS_ONLY, deadline)
                .thenApply(reports -> new Job(target, initiator, latestCutOffMs(reports), deadline))
                .thenCompose(job -> revokeUncovered(job)
                        .thenCompose(revoked -> write(job))
                        // If it came into force late, a login or token may have begun a new grant in between.
                        .thenCompose(made -> clock.millis() > made.getUntilMs() && made.getUntilMs() < job.latestMs()
                                ? write(job)
                                : completedFuture(made)))
                .thenCompose(made -> new CompletableFuture<CutOff>()
                        .completeOnTimeout(
                                made,
                                Math.min(made.getUntilMs() - clock.millis(), Retention.SKEW_MS) + Retention.SKEW_MS + 1,
                                MILLISECONDS));
    }

    // Bounds a cut-off by the broker's time, or a clock that is a year ahead would lock its holder out for a year.
    private static long latestCutOffMs(List<Report> reports) {
        long brokerMs =
                reports.stream().mapToLong(Report::getBrokerTimeMs).max().orElse(0);
        return brokerMs == 0 ? Long.MAX_VALUE : brokerMs + Retention.MARGIN_MS;
    }

    private CutOff dated(Job job, long nowMs) {
        return job.target().toBuilder()
                .setUntilMs(Math.min(nowMs + Retention.SKEW_MS, job.latestMs()))
                .build();
    }

    /**
     * Revokes, one by one, the grants that exist already and are dated later. There are none unless a clock was wrong.
     */
    private CompletableFuture<Void> revokeUncovered(Job job) {
        Uncovered all =
                Uncovered.newBuilder().setCutOff(dated(job, clock.millis())).build();
        return CompletableFuture.allOf(IntStream.range(0, service.partitions())
                .mapToObj(partition -> revokeUncovered(job, partition, all))
                .toArray(CompletableFuture<?>[]::new));
    }

    private CompletableFuture<Void> revokeUncovered(Job job, int partition, Uncovered page) {
        // With no time, so that none of them counts as expired by this clock.
        Survey survey = Survey.newBuilder().setLimit(PAGE).setUncovered(page).build();
        return service.survey(partition, survey, job.deadline())
                .thenCompose(report -> CompletableFuture.allOf(report.getGrantsList().stream()
                                .filter(grant -> grant.getStatus() == Status.OK)
                                .map(grant -> tokenLog.revoke(
                                        grant.getEntry().getGrant(), job.initiator(), clock.millis(), job.deadline()))
                                .toArray(CompletableFuture<?>[]::new))
                        .thenCompose(revoked -> report.getNext().isEmpty()
                                ? completedFuture(null)
                                : revokeUncovered(
                                        job,
                                        partition,
                                        page.toBuilder()
                                                .setFrom(report.getNext())
                                                .build())));
    }

    private CompletableFuture<CutOff> write(Job job) {
        long now = clock.millis();
        CutOff cutOff = dated(job, now);
        LogRecord command =
                job.initiator().stamp(commands.start(now)).setCutOff(cutOff).build();
        // The first partition publishes the fact. The others only apply it, so that analysts see it once.
        LogRecord echo = commands.start(now)
                .setMirrored(Decision.factOf(command).setCutOff(cutOff))
                .build();
        return service.submit(Route.toPartition(0), command, job.deadline())
                .thenCompose(published -> CompletableFuture.allOf(IntStream.range(1, service.partitions())
                        .mapToObj(partition -> service.submit(Route.toPartition(partition), echo, job.deadline()))
                        .toArray(CompletableFuture<?>[]::new)))
                .thenApply(applied -> {
                    Audit.log(command, Status.OK);
                    return cutOff;
                });
    }
}
