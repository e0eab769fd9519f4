package dev.jeton.processor.commit;

import static java.util.Objects.requireNonNullElse;

import dev.jeton.processor.clock.SteadyClock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A stream thread's producer. It gives each record a {@link OffsetStamp}, and a timestamp that the broker accepts. */
public final class StampingProducer extends KafkaProducer<byte[], byte[]> {
    /** A broker refuses a timestamp that is an hour ahead, and would refuse it again after every restart. */
    private static final long MAX_AHEAD_MS = Duration.ofMinutes(1).toMillis();

    // Streams sends a record's outputs on the thread that processes it, and offers no way to add a header to them all.
    private static final ThreadLocal<List<Header>> CURRENT = ThreadLocal.withInitial(List::of);

    public StampingProducer(Map<String, Object> settings) {
        super(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Sets the stamp for all that this thread writes from now on. */
    public static void stampWith(Header stamp) {
        CURRENT.set(List.of(stamp));
    }

    @Override
    public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
        long latestMs = SteadyClock.SYSTEM.millis() + MAX_AHEAD_MS;
        long timestamp = Math.max(0, Math.min(requireNonNullElse(record.timestamp(), latestMs), latestMs));
        return super.send(
                new ProducerRecord<>(
                        record.topic(), record.partition(), timestamp, record.key(), record.value(), CURRENT.get()),
                callback);
    }
}
