package dev.jeton.processor.stream;

import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.schemas.Topics;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deletes log records that were applied more than an hour ago. The log has no retention of its own. One thread calls it. */
public final class LogTrimmer implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(LogTrimmer.class);

    /** What a resuming task, or {@code jeton repair}, may need to read again. */
    private static final Duration KEPT = Duration.ofSeconds(Long.getLong("jeton.log.keepSeconds", 3_600));

    private final Cluster cluster;
    private final Clock clock;
    private Map<TopicPartition, Long> committedBefore = Map.of();

    public LogTrimmer(Cluster cluster, Clock clock) {
        this.cluster = cluster;
        this.clock = clock;
    }

    @Override
    public void run() {
        try {
            Map<TopicPartition, Long> committed = committed();
            // One round behind, and only where commits go on: a wrong clock then costs the margin, and no more.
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
        List<Long> recent =
                cluster.offsets(Topics.LOG, OffsetSpec.forTimestamp(Math.max(0, clock.millis() - KEPT.toMillis())));
        Map<TopicPartition, RecordsToDelete> old = new HashMap<>();
        applied.forEach((partition, offset) -> {
            // With none, the broker's clock is far behind this one.
            long firstRecent = recent.get(partition.partition());
            old.put(partition, RecordsToDelete.beforeOffset(firstRecent < 0 ? offset : Math.min(offset, firstRecent)));
        });
        cluster.get(cluster.admin().deleteRecords(old).all());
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
