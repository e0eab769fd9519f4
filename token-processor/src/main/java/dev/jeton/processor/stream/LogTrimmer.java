package dev.jeton.processor.stream;

import static java.util.Objects.requireNonNull;

import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.schemas.Topics;
import dev.jeton.state.store.Retention;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deletes log records that were applied more than an hour ago, or are too many. The log has no retention of its own. One thread calls it. */
public final class LogTrimmer implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(LogTrimmer.class);

    /** How long applied records are kept, since a resuming task or {@code jeton repair} may need to read them again. */
    private static final Duration KEPT = Duration.ofSeconds(Long.getLong("jeton.log.keepSeconds", 3_600));

    /** How many applied records the embedded broker keeps in all its partitions. That is about 360 MB of issues. */
    public static final long EMBEDDED_RECORDS = 2_000_000;

    private final Cluster cluster;
    private final long mostRecords;
    private final Clock clock;
    private Map<TopicPartition, Long> committedBefore = Map.of();

    /** Keeps at most {@code mostRecords} applied records in each partition. */
    public LogTrimmer(Cluster cluster, Clock clock, long mostRecords) {
        this.mostRecords = mostRecords;
        this.cluster = cluster;
        this.clock = clock;
    }

    @Override
    public void run() {
        try {
            Map<TopicPartition, Long> committed = committed();
            // It trims up to the previous run's offsets, and only in partitions that have committed since. So a wrong
            // clock can shorten the time for which records are kept, but never remove one that is not applied.
            Map<TopicPartition, Long> applied = new HashMap<>(committedBefore);
            applied.entrySet().removeIf(before -> committed.getOrDefault(before.getKey(), 0L) <= before.getValue());
            committedBefore = committed;
            if (!applied.isEmpty()) {
                trim(applied);
            }
        } catch (ClusterException e) {
            LOG.warn("Cannot trim {}: {}", Topics.LOG, e.getMessage());
        }
    }

    private void trim(Map<TopicPartition, Long> applied) {
        long nowMs = clock.millis();
        OffsetSpec firstKept = OffsetSpec.forTimestamp(Math.max(0, nowMs - KEPT.toMillis()));
        var recent = cluster.get(cluster.admin()
                .listOffsets(applied.keySet().stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> firstKept)))
                .all());
        Map<TopicPartition, RecordsToDelete> old = new HashMap<>();
        applied.forEach((partition, offset) -> {
            var first = requireNonNull(recent.get(partition));
            old.put(
                    partition,
                    RecordsToDelete.beforeOffset(Math.max(endOfOld(first, offset, nowMs), offset - mostRecords)));
        });
        cluster.get(cluster.admin().deleteRecords(old).all());
    }

    /** The offset before which records are both applied and old, given the first one that is recent. */
    private static long endOfOld(ListOffsetsResultInfo firstRecent, long applied, long nowMs) {
        // A partition that commits has recent ticks. If Kafka finds none, this clock is wrong, or Kafka has stopped
        // its search at a recent segment that is trimmed and not yet removed.
        if (firstRecent.offset() < 0) {
            return 0;
        }
        // A timestamp from the future is ignored, since it would stop all trimming until its time had come.
        return firstRecent.timestamp() < nowMs + Retention.MARGIN_MS
                ? Math.min(applied, firstRecent.offset())
                : applied;
    }

    private Map<TopicPartition, Long> committed() {
        return cluster
                .get(cluster.admin()
                        .listConsumerGroupOffsets(TopicSetup.APPLICATION_ID)
                        .partitionsToOffsetAndMetadata())
                .entrySet()
                .stream()
                .filter(entry -> entry.getKey().topic().equals(Topics.LOG) && entry.getValue() != null)
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().offset()));
    }
}
