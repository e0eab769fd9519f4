package dev.jeton.processor.stream;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StandbyUpdateListener;
import org.apache.kafka.streams.processor.TaskId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs how far the standbys are behind, while that is far. A processor that joins live ones restores its stores as standbys. Thread-safe. */
final class StandbyProgress implements StandbyUpdateListener {
    private static final Logger LOG = LoggerFactory.getLogger(StandbyProgress.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    /** In records. Within this, Streams hands a partition over to its standby. */
    private static final long CLOSE_ENOUGH = 10_000;

    private final Map<TopicPartition, Long> lags = new HashMap<>();
    private boolean behind;
    private long reportedAt;

    @Override
    public void onUpdateStart(TopicPartition changelog, String store, long start) {
        // The lag is not known before the first batch.
    }

    @Override
    public synchronized void onBatchLoaded(
            TopicPartition changelog, String store, TaskId task, long reached, long records, long end) {
        lags.put(changelog, Math.max(0, end - reached - 1));
        long lag = lags.values().stream().mapToLong(Long::longValue).sum();
        boolean wasBehind = behind;
        behind = lag > CLOSE_ENOUGH;
        if (behind && (!wasBehind || System.nanoTime() - reportedAt >= INTERVAL.toNanos())) {
            reportedAt = System.nanoTime();
            LOG.info("Restoring the standbys from Kafka: at most {} records to go.", lag);
        } else if (wasBehind && !behind) {
            LOG.info("The standbys have caught up.");
        }
    }

    @Override
    public synchronized void onUpdateSuspended(
            TopicPartition changelog, String store, long reached, long end, SuspendReason reason) {
        lags.remove(changelog);
    }
}
