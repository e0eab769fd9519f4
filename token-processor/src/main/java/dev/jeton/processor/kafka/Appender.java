package dev.jeton.processor.kafka;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.processor.clock.BrokerClock;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A producer that writes records durably and never blocks its caller: when Kafka cannot keep up, a write fails at once.
 * Thread-safe.
 */
public final class Appender implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Appender.class);
    private static final Duration METADATA_WAIT = Duration.ofSeconds(30);

    private final KafkaProducer<byte[], byte[]> producer;
    private final BrokerClock clock;
    private final AtomicBoolean failing = new AtomicBoolean();

    public Appender(KafkaAccess kafka, BrokerClock clock) {
        this.clock = clock;
        Map<String, Object> settings = new HashMap<>();
        settings.put(ProducerConfig.ACKS_CONFIG, "all");
        settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        // Callers are event loops. Missing metadata or a full buffer must fail the write, not wait.
        settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, 0);
        settings.put(
                ProducerConfig.METADATA_MAX_IDLE_CONFIG, Duration.ofDays(3650).toMillis());
        settings.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 16L << 20);
        // Whatever arrives during one flush goes into the next batch, so load shares fsyncs and a lone write
        // waits for nobody.
        settings.put(ProducerConfig.LINGER_MS_CONFIG, 0);
        settings.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
        settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 64 << 10);
        settings.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, 3_000);
        settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 5_000);
        producer = new KafkaProducer<>(kafka.with(settings), new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** By its latest write. See {@link BrokerClock#skewMs}. */
    public long clockSkewMs() {
        return clock.skewMs();
    }

    public void publishMetrics(MeterRegistry meters) {
        new ClientMeters(meters, "appender", producer::metrics).publishProducer();
    }

    /** Blocks until writes to the topics can succeed. Call it at start-up. */
    public void prepare(String... topics) {
        Stream.of(topics).forEach(this::awaitMetadata);
    }

    private void awaitMetadata(String topic) {
        Deadline deadline = Deadlines.after(METADATA_WAIT);
        while (true) {
            try {
                producer.partitionsFor(topic);
                return;
            } catch (RetriableException e) {
                if (Deadlines.hasPassed(deadline)) {
                    throw new ClusterException("Kafka does not list the topic " + topic + ".", e);
                }
                LockSupport.parkNanos(MILLISECONDS.toNanos(10));
            }
        }
    }

    /** Completes with the record's offset. */
    public CompletableFuture<Long> append(String topic, int partition, byte @Nullable [] key, byte @Nullable [] value) {
        CompletableFuture<Long> offset = new CompletableFuture<>();
        long sentAtMs = clock.nowMs();
        try {
            var unused =
                    producer.send(new ProducerRecord<>(topic, partition, sentAtMs, key, value), (metadata, failure) -> {
                        if (failure == null) {
                            clock.observe(sentAtMs, metadata.timestamp());
                            succeed(offset, metadata.offset());
                        } else {
                            fail(offset, failure);
                        }
                    });
        } catch (KafkaException | IllegalStateException failure) {
            fail(offset, failure);
        }
        return offset;
    }

    private void succeed(CompletableFuture<Long> result, long offset) {
        if (failing.get() && failing.getAndSet(false)) {
            LOG.info("Kafka accepts writes again.");
        }
        result.complete(offset);
    }

    private void fail(CompletableFuture<Long> result, Exception failure) {
        if (!failing.getAndSet(true)) {
            LOG.warn("Kafka does not accept writes: {}", failure.getMessage());
        }
        result.completeExceptionally(new UnavailableException("the log does not accept writes"));
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(2));
    }
}
