package dev.jeton.processor.region;

import dev.jeton.processor.feed.EventReader;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.Threads;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Event;
import dev.jeton.state.query.Deadline;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the mirrored event topics, on a thread of its own, and has each batch copied into the log. The processors share
 * the work as a consumer group. A batch may be copied twice, which changes nothing.
 */
public final class MirrorConsumer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MirrorConsumer.class);
    private static final Duration LOOK_INTERVAL = Duration.ofSeconds(1);
    private static final Duration PAUSE = Duration.ofMillis(200);
    private static final Duration COMMIT_INTERVAL = Duration.ofSeconds(2);

    private final Supplier<Set<String>> admitted;
    private final FactCopier copier;
    private final Thread thread;
    private Deadline nextCommit = Deadlines.after(COMMIT_INTERVAL);
    private volatile boolean closed;

    public MirrorConsumer(KafkaAccess kafka, boolean alone, Supplier<Set<String>> admitted, FactCopier copier) {
        this.admitted = admitted;
        this.copier = copier;
        Map<String, Object> settings = KafkaAccess.groupMember("intake", alone);
        thread = new DefaultThreadFactory("jeton-intake", true).newThread(() -> run(kafka, settings));
        thread.start();
    }

    private void run(KafkaAccess kafka, Map<String, Object> settings) {
        while (!closed) {
            Set<String> regions = admitted.get();
            if (!regions.isEmpty()) {
                try (KafkaConsumer<byte[], byte[]> consumer = kafka.reader(settings)) {
                    consumer.subscribe(regions.stream()
                            .map(region -> Topics.mirrored(region, Topics.EVENTS))
                            .toList());
                    while (!closed && regions.equals(admitted.get())) {
                        copyBatch(consumer);
                    }
                } catch (RuntimeException e) {
                    LOG.warn("Cannot read other regions' events: {}", e.getMessage());
                    LockSupport.parkNanos(COMMIT_INTERVAL.toNanos());
                }
            }
            LockSupport.parkNanos(LOOK_INTERVAL.toNanos());
        }
    }

    private void copyBatch(KafkaConsumer<byte[], byte[]> consumer) {
        ConsumerRecords<byte[], byte[]> batch = consumer.poll(PAUSE);
        Map<TopicPartition, CompletableFuture<?>> copies = new HashMap<>();
        for (TopicPartition source : batch.partitions()) {
            copies.put(source, copier.copy(source.partition(), readable(consumer, source, batch.records(source))));
        }
        copies.forEach((source, copy) -> {
            if (copy.handle((done, failure) -> failure != null).join()) {
                consumer.seek(source, batch.records(source).get(0).offset());
                consumer.resume(List.of(source));
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        });
        if (Deadlines.hasPassed(nextCommit)) {
            nextCommit = Deadlines.after(COMMIT_INTERVAL);
            consumer.commitAsync((offsets, failure) -> {});
        }
    }

    // As in the log itself, a record of a newer format stops its partition, since it could be a revocation.
    private static List<Optional<Event>> readable(
            KafkaConsumer<byte[], byte[]> consumer,
            TopicPartition source,
            List<ConsumerRecord<byte[], byte[]>> records) {
        List<Optional<Event>> facts = new ArrayList<>();
        try {
            records.forEach(record -> facts.add(EventReader.parse(record)));
        } catch (NewerFormatException e) {
            long offset = records.get(facts.size()).offset();
            LOG.error("Partition {} has stopped at offset {}: {}.", source, offset, e.getMessage());
            consumer.seek(source, offset);
            consumer.pause(List.of(source));
        }
        return facts;
    }

    /** Leaves the group, so that another processor takes over at once. */
    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
        Threads.awaitEnd(thread);
    }
}
