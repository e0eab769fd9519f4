package dev.jeton.processor.stream;

import dev.jeton.processor.owner.IdleBackoff;
import dev.jeton.processor.owner.IdlePace;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/**
 * The log's consumer, which pauses after a small poll when {@link IdleBackoff} allows, since a fetch for each batch
 * costs more than applying the batch. It never waits past an {@linkplain EarlyCommits early commit}. It returns {@link LogSlices}. Only its stream thread uses it.
 */
final class IdleBackoffConsumer extends FormatGate {
    private static final Duration MAX_PAUSE = Duration.ofMillis(15);

    /** A poll of this many records, half of Streams' limit, may mean a backlog, so no pause follows it. */
    private static final int LARGE_POLL = 500;

    /** How long an idle process waits for records. Streams commits only between polls, so a tick's commit waits this long too. */
    private static final Duration IDLE_POLL = Duration.ofSeconds(1);

    private final IdleBackoff backoff;
    private final IdlePace pace;
    private int lastCount;

    IdleBackoffConsumer(Map<String, Object> settings, IdleBackoff backoff, IdlePace pace) {
        super(settings);
        this.pace = pace;
        this.backoff = backoff;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        EarlyCommits commits = EarlyCommits.ofThisThread();
        Optional<Duration> untilCommit = commits.beforePoll();
        if (untilCommit.isEmpty() && lastCount > 0 && lastCount < LARGE_POLL) {
            backoff.pauseIfIdle(MAX_PAUSE);
        }
        Duration longest = pace.isIdle() && lastCount == 0 && !timeout.isZero() ? IDLE_POLL : timeout;
        ConsumerRecords<byte[], byte[]> polled =
                super.poll(untilCommit.filter(due -> due.compareTo(longest) < 0).orElse(longest));
        commits.afterPoll();
        lastCount = polled.count();
        return LogSlices.of(polled);
    }
}
