package dev.jeton.processor.owner;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.Watermark;
import dev.jeton.schemas.internal.Call;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Reply;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.rules.Lookups;
import dev.jeton.state.rules.Surveys;
import dev.jeton.state.store.TokenView;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.StampedLock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * A partition whose task runs in this process. The stream thread reports what it has applied; any thread asks.
 *
 * <p>Queries read the task's stores through the view that {@code KafkaStreams.store} would hand out, but keep that view
 * instead of looking the task up under Streams' locks each time. It exists only between the end of restoration and the
 * task's close, so it is never half restored, and another task's restoration never blocks it.
 */
public final class OwnedPartition {

    private static final Duration RIVAL_CHECK_INTERVAL = Duration.ofMillis(20);

    private final int number;
    private final TokenView tokens;
    private final Lease lease;
    private final IdleBackoff backoff;
    private final IdlePace pace;
    private final boolean alone;
    private final LongSupplier clockSkewMs;
    private final Watermark applied = new Watermark(-1);
    private final RecentVerdicts verdicts = new RecentVerdicts();

    // RocksDB reads take no lock against close(), and one that loses that race crashes the JVM.
    private final StampedLock closing = new StampedLock();
    private volatile long brokerTimeMs;
    private volatile boolean closed;

    OwnedPartition(
            int number,
            TokenView tokens,
            Lease lease,
            IdleBackoff backoff,
            IdlePace pace,
            boolean alone,
            LongSupplier clockSkewMs) {
        this.clockSkewMs = clockSkewMs;
        this.pace = pace;
        this.alone = alone;
        this.number = number;
        this.tokens = tokens;
        this.lease = lease;
        this.backoff = backoff;
    }

    public int number() {
        return number;
    }

    /** Notes that the stream thread has applied a record, and wakes whoever waits for it. */
    public void applied(long offset, long appendedAtMs, LogRecord record, Verdict verdict) {
        if (record.hasTick()) {
            brokerTimeMs = appendedAtMs;
            lease.applied(offset, record.getTick());
        } else {
            verdicts.put(offset, verdict);
            pace.noteUse();
        }
        applied.advanceTo(offset);
    }

    /** The age of the newest record that is known to have been applied. */
    public Duration lag() {
        return lease.age();
    }

    public void tickSoon() {
        backoff.reset();
        lease.tickSoon();
    }

    /** Runs a read of the stores, unless they are closed. */
    public <T> Optional<T> read(Supplier<T> reading) {
        long stamp = closing.readLock();
        try {
            return closed ? Optional.empty() : Optional.of(reading.get());
        } finally {
            closing.unlockRead(stamp);
        }
    }

    CompletableFuture<Reply> answer(Call call, Deadline deadline) {
        return switch (call.getQuestionCase()) {
            case LOOKUP -> lease.whenHeld(deadline).thenCompose(held -> lookUp(call.getLookup(), deadline));
            case SURVEY -> whenCurrent(deadline).thenApply(current -> survey(call.getSurvey()));
            case VERDICT_AT -> verdictAt(call.getVerdictAt(), deadline);
            case PROGRESS ->
                completedFuture(
                        applied.reached() < 0 || closed
                                ? Owner.NOT_SERVED
                                : Reply.newBuilder()
                                        .setAppliedOffset(applied.reached())
                                        .build());
            case IS_SERVING, QUESTION_NOT_SET -> completedFuture(Owner.NOT_SERVED);
        };
    }

    private CompletableFuture<Reply> lookUp(Lookup lookup, Deadline deadline) {
        pace.noteUse();
        Reply reply = find(lookup);
        // An issue is answered before it is applied, so a miss may only mean "not yet".
        return reply.getFinding().getStatus() == Status.UNKNOWN
                ? whenCurrent(deadline).thenApply(current -> find(lookup))
                : completedFuture(reply);
    }

    private CompletableFuture<Void> whenCurrent(Deadline deadline) {
        backoff.reset();
        return lease.whenCurrent(deadline);
    }

    private Reply find(Lookup lookup) {
        return read(() -> Reply.newBuilder()
                        .setFinding(Lookups.find(lookup, tokens))
                        .build())
                .orElse(Owner.NOT_SERVED);
    }

    private Reply survey(Survey survey) {
        return read(() -> Reply.newBuilder()
                        .setReport(Surveys.answer(survey, tokens).toBuilder()
                                .setBrokerTimeMs(brokerTimeMs)
                                .setClockSkewMs(clockSkewMs.getAsLong()))
                        .build())
                .orElse(Owner.NOT_SERVED);
    }

    private CompletableFuture<Reply> verdictAt(long offset, Deadline deadline) {
        backoff.reset();
        return applied.when(offset, deadline, "the partition's owner has not applied the command")
                .thenCompose(done -> {
                    Optional<Verdict> verdict = verdicts.get(offset);
                    if (verdict.isEmpty()) {
                        return completedFuture(
                                closed
                                        ? Owner.NOT_SERVED
                                        : Reply.newBuilder()
                                                .setVerdictLost(true)
                                                .build());
                    }
                    Reply reply = Reply.newBuilder().setVerdict(verdict.get()).build();
                    return whenRivalsHaveLapsed(deadline).thenApply(lapsed -> reply);
                });
    }

    // In steps, since a resignation may be right behind the command in the log.
    private CompletableFuture<Void> whenRivalsHaveLapsed(Deadline deadline) {
        if (alone || lease.untilRivalsLapse().isZero()) {
            return completedFuture(null);
        }
        return Deadlines.bound(Deadlines.pause(RIVAL_CHECK_INTERVAL), deadline, "the partition is changing owners")
                .thenCompose(later -> whenRivalsHaveLapsed(deadline));
    }

    public boolean isServing() {
        return !closed && lease.wasHeldWithin(pace.slack());
    }

    void tick() {
        lease.tick();
    }

    void close() {
        long stamp = closing.writeLock();
        closed = true;
        closing.unlockWrite(stamp);
        // Both calls wake the waiting queries, which find the partition closed and ask its next owner.
        lease.resign(applied.reached() + 1);
        applied.advanceTo(Long.MAX_VALUE);
    }
}
