package dev.jeton.processor.feed;

import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.Failures;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.Threads;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Event;
import dev.jeton.state.id.Base64Url;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies the events to their JSON topic, each once and in its partition's order, on a thread of its own. Processors share the work as a
 * consumer group. It is apart from the ledger's transactions, so that a fault here never delays a token.
 */
public final class JsonEventCopier implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(JsonEventCopier.class);
    private static final String NAME = "json-events";
    private static final Duration PAUSE = Duration.ofSeconds(1);

    private final KafkaAccess kafka;
    private final boolean alone;
    private final Function<Event, byte[]> toJson;
    private final String transactionalId;
    private final Thread thread;
    private String lastProblem = "";
    private volatile boolean closed;

    /** With {@code alone}, no other process can be copying. */
    public JsonEventCopier(KafkaAccess kafka, boolean alone, Function<Event, byte[]> toJson) {
        this.kafka = kafka;
        this.alone = alone;
        this.toJson = toJson;
        transactionalId = TopicSetup.APPLICATION_ID + "-" + NAME + "-" + (alone ? "embedded" : UUID.randomUUID());
        thread = new DefaultThreadFactory("jeton-" + NAME, true).newThread(this::run);
    }

    /**
     * Creates the topic if need be, and goes on where the group has stopped, or else at the oldest event.
     *
     * @throws ClusterException if the topic cannot be created
     */
    public void start(int partitions, OptionalInt replicationFactor) {
        try (Admin admin = kafka.admin()) {
            new TopicSetup(new Cluster(admin, kafka), replicationFactor).ensureJsonEvents(partitions, alone);
        }
        thread.start();
    }

    // After any failure it starts over with new clients, which abort what was open and resume at the last commit.
    private void run() {
        while (!closed) {
            try (KafkaConsumer<byte[], byte[]> events = kafka.reader(KafkaAccess.groupMember(NAME, alone));
                    KafkaProducer<String, byte[]> json = newProducer()) {
                json.initTransactions();
                events.subscribe(List.of(Topics.EVENTS));
                while (!closed) {
                    copyBatch(events, json);
                }
            } catch (RuntimeException e) {
                report(Failures.rootCauseOf(e).toString());
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        }
    }

    private KafkaProducer<String, byte[]> newProducer() {
        Map<String, Object> settings = Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                transactionalId,
                // Readers wait this long for the transaction of a processor that has died.
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                10_000,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                10_000,
                ProducerConfig.ACKS_CONFIG,
                "all",
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                4L << 20);
        return new KafkaProducer<>(kafka.with(settings), new StringSerializer(), new ByteArraySerializer());
    }

    private void copyBatch(KafkaConsumer<byte[], byte[]> events, KafkaProducer<String, byte[]> json) {
        ConsumerRecords<byte[], byte[]> batch = events.poll(Duration.ofMillis(250));
        if (batch.isEmpty()) {
            return;
        }
        // Fewer than the events have, if a reader or Kafka itself has made the topic.
        int partitions = json.partitionsFor(Topics.JSON_EVENTS).size();
        json.beginTransaction();
        for (ConsumerRecord<byte[], byte[]> record : batch) {
            EventReader.parse(record).filter(fact -> !fact.hasHeartbeat()).ifPresent(fact -> {
                String key = fact.hasGrant() ? Base64Url.encode(fact.getGrant().getId()) : null;
                // A failed write fails the commit.
                var unused = json.send(new ProducerRecord<>(
                        Topics.JSON_EVENTS,
                        record.partition() % partitions,
                        record.timestamp(),
                        key,
                        toJson.apply(fact)));
            });
        }
        json.sendOffsetsToTransaction(batch.nextOffsets(), events.groupMetadata());
        json.commitTransaction();
        lastProblem = "";
    }

    // Once, since a missing right lasts.
    private void report(String problem) {
        if (!closed && !problem.equals(lastProblem)) {
            LOG.warn("Events are waiting to be copied to {}: {}", Topics.JSON_EVENTS, problem);
        }
        lastProblem = problem;
    }

    @Override
    public void close() {
        closed = true;
        Threads.awaitEnd(thread);
    }
}
