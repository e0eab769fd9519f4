package dev.jeton.processor.stream;

import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.schemas.Topics;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deletes log records whose effect the changelogs hold. The log has no retention of its own. */
public final class LogTrimmer implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(LogTrimmer.class);

    private final Admin admin;

    // One round behind the commits, so that the offsets used are long since flushed and replicated.
    private volatile Map<TopicPartition, RecordsToDelete> applied = Map.of();

    public LogTrimmer(Admin admin) {
        this.admin = admin;
    }

    @Override
    public void run() {
        if (!applied.isEmpty()) {
            var unused = admin.deleteRecords(applied).all().whenComplete((done, failure) -> report(failure));
        }
        var unused = admin.listConsumerGroupOffsets(TopicSetup.APPLICATION_ID)
                .partitionsToOffsetAndMetadata()
                .thenApply(committed -> applied = upTo(committed))
                .whenComplete((done, failure) -> report(failure));
    }

    private static Map<TopicPartition, RecordsToDelete> upTo(Map<TopicPartition, OffsetAndMetadata> committed) {
        return committed.entrySet().stream()
                .filter(entry -> entry.getKey().topic().equals(Topics.LOG) && entry.getValue() != null)
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        entry -> RecordsToDelete.beforeOffset(entry.getValue().offset())));
    }

    private static void report(@Nullable Throwable failure) {
        if (failure != null) {
            LOG.warn("Cannot trim {}: {}", Topics.LOG, failure.getMessage());
        }
    }
}
