package dev.jeton.processor.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link SharedTopic} on one Kafka partition, read by a thread of its own. Thread-safe. */
public final class CompactedTopic implements SharedTopic, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CompactedTopic.class);

    /** A fetch returns as soon as there is a record, so a long wait only spares the broker empty ones. */
    private static final Map<String, Object> LONG_FETCH = Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 3_000);

    private final TopicPartition partition;
    private final KafkaAccess kafka;
    private final Appender appender;
    private final Admin admin;
    private final Watermark position = new Watermark(0);

    // Callers share a request for the end offset, but only one that is sent after they called.
    private CompletableFuture<Long> lastEnd = completedFuture(0L);
    private @Nullable CompletableFuture<Long> nextEnd;

    private volatile @Nullable KafkaConsumer<byte[], byte[]> reading;
    private volatile boolean closed;
    private String lastProblem = "";

    public CompactedTopic(String topic, KafkaAccess kafka, Appender appender, Admin admin) {
        this.partition = new TopicPartition(topic, 0);
        this.appender = appender;
        this.admin = admin;
        this.kafka = kafka;
    }

    @Override
    public void follow(BiConsumer<String, byte @Nullable []> reader) {
        Thread thread = new Thread(() -> read(reader), "follow-" + partition.topic());
        thread.setDaemon(true);
        thread.start();
    }

    private void read(BiConsumer<String, byte @Nullable []> reader) {
        try (KafkaConsumer<byte[], byte[]> consumer = kafka.reader(LONG_FETCH)) {
            reading = consumer;
            consumer.assign(List.of(partition));
            while (!closed) {
                poll(consumer, reader);
            }
        }
    }

    private void poll(KafkaConsumer<byte[], byte[]> consumer, BiConsumer<String, byte @Nullable []> reader) {
        try {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                if (record.key() != null) {
                    reader.accept(new String(record.key(), UTF_8), record.value());
                }
            }
            position.advanceTo(consumer.position(partition));
            lastProblem = "";
        } catch (KafkaException e) {
            if (!closed) {
                // Once, since a missing right lasts.
                if (!lastProblem.equals(e.toString())) {
                    LOG.warn("Cannot read {}: {}", partition.topic(), e.getMessage());
                }
                lastProblem = e.toString();
                LockSupport.parkNanos(SECONDS.toNanos(1));
            }
        }
    }

    @Override
    public CompletableFuture<Void> publish(String key, byte @Nullable [] value) {
        return appender.append(partition.topic(), 0, key.getBytes(UTF_8), value).thenAccept(offset -> {});
    }

    @Override
    public CompletableFuture<Void> catchUp(Deadline deadline) {
        String why = "the topic " + partition.topic() + " cannot be read";
        return Deadlines.bound(endOffset().copy(), deadline, why).thenCompose(end -> position.when(end, deadline, why));
    }

    private synchronized CompletableFuture<Long> endOffset() {
        if (lastEnd.isDone() && nextEnd == null) {
            return askForEnd();
        }
        CompletableFuture<Long> next = nextEnd;
        if (next == null) {
            next = lastEnd.exceptionally(failure -> 0L).thenComposeAsync(end -> askForEnd());
            nextEnd = next;
        }
        return next;
    }

    private synchronized CompletableFuture<Long> askForEnd() {
        nextEnd = null;
        lastEnd = admin.listOffsets(Map.of(partition, OffsetSpec.latest()), new ListOffsetsOptions().timeoutMs(3_000))
                .partitionResult(partition)
                .toCompletionStage()
                .toCompletableFuture()
                .handle((end, failure) -> {
                    if (failure != null) {
                        throw new UnavailableException("the topic " + partition.topic() + " cannot be read");
                    }
                    return end.offset();
                });
        return lastEnd;
    }

    @Override
    public void close() {
        closed = true;
        Optional.ofNullable(reading).ifPresent(KafkaConsumer::wakeup);
    }
}
