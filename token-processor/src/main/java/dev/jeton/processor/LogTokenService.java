package dev.jeton.processor;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.processor.kafka.Appender;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.owner.Owner;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Call;
import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Reply;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The {@link TokenService} of a region: writes go to the log, and questions to whoever owns the partition. Thread-safe.
 */
final class LogTokenService implements TokenService {
    private static final Duration RETRY_PAUSE = Duration.ofMillis(25);
    private static final Duration PROGRESS_TIME = Duration.ofSeconds(1);

    private final int partitions;
    private final Appender appender;
    private final List<Backpressure> backpressure;
    private final IntFunction<Owner> owners;
    private final IntFunction<String> ownerNames;

    LogTokenService(Appender appender, int partitions, IntFunction<Owner> owners, IntFunction<String> ownerNames) {
        this.partitions = partitions;
        this.ownerNames = ownerNames;
        this.appender = appender;
        this.owners = owners;
        this.backpressure = IntStream.range(0, partitions)
                .mapToObj(partition -> new Backpressure(() -> appliedOffset(partition), System::nanoTime))
                .toList();
    }

    @Override
    public CompletableFuture<Void> append(Route route, LogRecord record, Deadline deadline) {
        int partition = route.partition(partitions);
        // A withdrawal bypasses backpressure, since a late one would let the client's retry look like reuse.
        return record.hasWithdraw()
                ? write(partition, record, deadline).thenAccept(offset -> {})
                : backpressure.get(partition).run(() -> write(partition, record, deadline), deadline);
    }

    @Override
    public CompletableFuture<Verdict> submit(Route route, LogRecord command, Deadline deadline) {
        int partition = route.partition(partitions);
        return write(partition, command, deadline)
                .thenCompose(offset -> ask(
                        Call.newBuilder()
                                .setPartition(partition)
                                .setVerdictAt(offset)
                                .build(),
                        deadline))
                // A verdict is lost when the partition changes owners. Commands are idempotent, so it is submitted
                // again.
                .thenCompose(reply ->
                        reply.hasVerdict() ? completedFuture(reply.getVerdict()) : submit(route, command, deadline));
    }

    @Override
    public CompletableFuture<Finding> lookUp(Route route, Lookup lookup, Deadline deadline) {
        return ask(
                        Call.newBuilder()
                                .setPartition(route.partition(partitions))
                                .setLookup(lookup)
                                .build(),
                        deadline)
                .thenApply(Reply::getFinding);
    }

    @Override
    public CompletableFuture<Report> survey(int partition, Survey survey, Deadline deadline) {
        return ask(Call.newBuilder().setPartition(partition).setSurvey(survey).build(), deadline)
                .thenApply(reply -> reply.getReport().toBuilder()
                        .setNode(ownerNames.apply(partition))
                        .build());
    }

    @Override
    public int partitions() {
        return partitions;
    }

    @Override
    public CompletableFuture<Boolean> isReady(Deadline deadline) {
        CompletableFuture<Boolean> ready = completedFuture(true);
        for (int partition = 0; partition < partitions; partition++) {
            CompletableFuture<Boolean> serving = owners.apply(partition)
                    .ask(
                            Call.newBuilder()
                                    .setPartition(partition)
                                    .setIsServing(true)
                                    .build(),
                            deadline)
                    .handle((reply, failure) -> failure == null && reply.getServing());
            ready = ready.thenCombine(serving, Boolean::logicalAnd);
        }
        return ready;
    }

    private CompletableFuture<OptionalLong> appliedOffset(int partition) {
        return owners.apply(partition)
                .ask(
                        Call.newBuilder()
                                .setPartition(partition)
                                .setProgress(true)
                                .build(),
                        Deadlines.after(PROGRESS_TIME))
                .handle((reply, failure) -> failure == null && reply.hasAppliedOffset()
                        ? OptionalLong.of(reply.getAppliedOffset())
                        : OptionalLong.empty());
    }

    private CompletableFuture<Long> write(int partition, LogRecord record, Deadline deadline) {
        if (Deadlines.hasPassed(deadline)) {
            return failedFuture(new UnavailableException("the request ran out of time"));
        }
        CompletableFuture<Long> offset = appender.append(Topics.LOG, partition, null, record.toByteArray());
        return Deadlines.bound(offset, deadline, "the log did not acknowledge the write");
    }

    /** Asks the partition's owner, and retries until the deadline while the partition is changing owners. */
    private CompletableFuture<Reply> ask(Call call, Deadline deadline) {
        return owners.apply(call.getPartition()).ask(call, deadline).thenCompose(reply -> {
            if (reply.getAnswerCase() != Reply.AnswerCase.ANSWER_NOT_SET) {
                return completedFuture(reply);
            }
            return Deadlines.hasPassed(deadline)
                    ? failedFuture(new UnavailableException("the partition has no owner"))
                    : Deadlines.pause(RETRY_PAUSE).thenCompose(later -> ask(call, deadline));
        });
    }
}
