package dev.jeton.processor.stream;

import dev.jeton.processor.kafka.Progress;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs how far a long restoration of the stores has come, over all of their changelogs together. Thread-safe. */
final class RestoreProgress implements StateRestoreListener {
    private static final Logger LOG = LoggerFactory.getLogger(RestoreProgress.class);

    /** The offset that each changelog has reached, of those that are being restored. */
    private final Map<TopicPartition, Long> positions = new HashMap<>();

    private Progress progress = new Progress(done -> {}, System::nanoTime);
    private long total;

    @Override
    public synchronized void onRestoreStart(TopicPartition changelog, String store, long start, long end) {
        if (positions.isEmpty()) {
            total = 0;
            progress = new Progress(this::report, System::nanoTime);
        }
        positions.put(changelog, start);
        total += end - start;
    }

    // By offsets, since compaction leaves an unknown number of records between two of them.
    @Override
    public synchronized void onBatchRestored(TopicPartition changelog, String store, long reached, long records) {
        Long before = positions.replace(changelog, reached);
        progress.add(before == null ? 0 : reached - before);
    }

    @Override
    public synchronized void onRestoreEnd(TopicPartition changelog, String store, long records) {
        positions.remove(changelog);
        if (positions.isEmpty() && progress.hasReported()) {
            LOG.info("The stores are restored.");
        }
    }

    @Override
    public synchronized void onRestoreSuspended(TopicPartition changelog, String store, long records) {
        positions.remove(changelog);
    }

    private void report(long done) {
        LOG.info("Restoring the stores from Kafka: {}%.", Math.min(100, 100 * done / Math.max(1, total)));
    }
}
