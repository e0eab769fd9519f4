package dev.jeton.state.query;

import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.Route;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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
        List<CompletableFuture<Report>> reports = IntStream.range(0, partitions())
                .mapToObj(partition -> survey(partition, survey, deadline))
                .toList();
        return CompletableFuture.allOf(reports.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> reports.stream().map(CompletableFuture::join).toList());
    }

    int partitions();

    /** Whether every partition has an owner that answers. */
    CompletableFuture<Boolean> isReady(Deadline deadline);
}
