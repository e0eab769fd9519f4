package dev.jeton.state.query;

import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.Route;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A region's token state. No method blocks. Each future completes by its deadline, and fails with {@link
 * UnavailableException} rather than answer from stale state.
 */
public interface TokenService {
    /** The survey that lists no entries. Its report has only the partition's owner, times and peers. */
    Survey STATUS_ONLY = Survey.getDefaultInstance();

    /** Completes once the record is durable. Any later look-up, on any node, finds the tokens that it issues. */
    CompletableFuture<Void> append(Route route, LogRecord record, Deadline deadline);

    /** Completes once the command is durable and applied. Any later look-up, on any node, sees its effect. */
    CompletableFuture<Verdict> submit(Route route, LogRecord command, Deadline deadline);

    /** Says {@code UNKNOWN} only after everything that was durable at the time of the call has been applied. */
    CompletableFuture<Finding> lookUp(Route route, Lookup lookup, Deadline deadline);

    /** Answers from everything that was durable at the time of the call. */
    CompletableFuture<Report> survey(int partition, Survey survey, Deadline deadline);

    /** Every partition's answer, in order. */
    default CompletableFuture<List<Report>> surveyAll(Survey survey, Deadline deadline) {
        return ofEachPartition(partition -> survey(partition, survey, deadline));
    }

    /** Every partition's status, in order. It is empty for one that has not answered. */
    default CompletableFuture<List<Optional<Report>>> statuses(Deadline deadline) {
        return ofEachPartition(partition ->
                survey(partition, STATUS_ONLY, deadline).handle((report, silent) -> Optional.ofNullable(report)));
    }

    private <T> CompletableFuture<List<T>> ofEachPartition(IntFunction<CompletableFuture<T>> ask) {
        List<CompletableFuture<T>> answers =
                IntStream.range(0, partitions()).mapToObj(ask).toList();
        return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> answers.stream().map(CompletableFuture::join).toList());
    }

    int partitions();

    /** Whether every partition has an owner that answers. */
    CompletableFuture<Boolean> isReady(Deadline deadline);
}
