package dev.jeton.processor.region;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Report;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * Appends another region's facts to this region's log. They cannot be a second input of the topology, since a replay
 * would interleave the two differently. Thread-safe.
 */
public final class FactCopier {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(10);

    /** After a batch this large, the next waits for the processor, so that a backlog never queues ahead of callers. */
    private static final int BACKLOG = 200;

    private final TokenService log;
    private final Clock clock;
    private final Counter copied;
    private final Counter unreadable;

    public FactCopier(TokenService log, Clock clock, MeterRegistry meters) {
        this.log = log;
        this.clock = clock;
        this.copied = meters.counter("jeton.mirrored.facts");
        this.unreadable = meters.counter("jeton.log.unreadable");
    }

    /** Takes one partition's records in order, with an empty one for each that was unreadable. */
    CompletableFuture<?> copy(int partition, List<Optional<Event>> records) {
        Deadline deadline = Deadlines.after(TIME_LIMIT);
        List<Event> all = records.stream().flatMap(Optional::stream).toList();
        List<Event> facts = all.stream().filter(fact -> !fact.hasHeartbeat()).toList();
        Optional<Event> heartbeat = all.stream().filter(Event::hasHeartbeat).reduce((earlier, later) -> later);
        return copyFacts(partition, facts)
                // The heartbeat goes last, since it says that no fact before it is missing.
                .thenCompose(durable ->
                        heartbeat.map(beat -> append(partition, beat, deadline)).orElse(completedFuture(null)))
                .thenCompose(durable -> facts.size() < BACKLOG
                        ? completedFuture(Report.getDefaultInstance())
                        : log.survey(partition, TokenService.STATUS_ONLY, deadline))
                .thenRun(() -> {
                    copied.increment(facts.size());
                    unreadable.increment(records.size() - all.size());
                });
    }

    /** Appends facts, and completes once they are durable. It needs no running processor. */
    public CompletableFuture<Void> copyFacts(int partition, List<Event> facts) {
        Deadline deadline = Deadlines.after(TIME_LIMIT);
        return CompletableFuture.allOf(facts.stream()
                .flatMap(fact -> partitionsFor(fact, partition).mapToObj(target -> append(target, fact, deadline)))
                .toArray(CompletableFuture<?>[]::new));
    }

    // A cut-off is published in one partition, and must be applied in all.
    private IntStream partitionsFor(Event fact, int partition) {
        return fact.hasCutOff() ? IntStream.range(0, log.partitions()) : IntStream.of(partition);
    }

    private CompletableFuture<Void> append(int partition, Event fact, Deadline deadline) {
        LogRecord record = LogRecord.newBuilder()
                .setVersion(Format.VERSION)
                .setTimeMs(clock.millis())
                // The stores hold no trace.
                .setMirrored(fact.toBuilder().clearTraceparent())
                .build();
        return log.append(Route.toPartition(partition), record, deadline);
    }
}
