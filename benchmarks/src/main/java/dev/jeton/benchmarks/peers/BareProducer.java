package dev.jeton.benchmarks.peers;

import dev.jeton.system.harness.Broker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A Kafka producer that waits for fsyncs as Jeton's does, and does nothing else: the limit of any durable write. */
public final class BareProducer implements AutoCloseable {
    private static final String TOPIC = "bare";
    private static final int RECORD_BYTES = 180;

    private final Broker broker;
    private final KafkaProducer<byte[], byte[]> producer;

    public BareProducer(Path folder) {
        broker = Broker.lone(folder, Map.of()).start().awaitReady();
        Map<String, Object> settings = Map.of(
                "bootstrap.servers", broker.address(), "linger.ms", 0, "max.in.flight.requests.per.connection", 1);
        try (Admin admin = Admin.create(settings)) {
            admin.createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1)))
                    .all()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        }
        producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Acknowledged records a second, with this many under way. */
    public double rate(int underWay, Duration time) {
        Semaphore window = new Semaphore(underWay);
        LongAdder acknowledged = new LongAdder();
        long start = System.nanoTime();
        while (System.nanoTime() - start < time.toNanos()) {
            window.acquireUninterruptibly();
            var unused = producer.send(new ProducerRecord<>(TOPIC, new byte[RECORD_BYTES]), (written, failure) -> {
                acknowledged.add(failure == null ? 1 : 0);
                window.release();
            });
        }
        return acknowledged.sum() * 1e9 / (System.nanoTime() - start);
    }

    @Override
    public void close() {
        producer.close();
        broker.close();
    }
}
