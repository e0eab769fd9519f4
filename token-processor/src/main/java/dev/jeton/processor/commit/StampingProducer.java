package dev.jeton.processor.commit;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MINUTES;

import dev.jeton.processor.clock.SteadyClock;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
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

    private static final ThreadLocal<StampingProducer> LAST_USED = new ThreadLocal<>();

    // One flush runs and one waits. A further one would find nothing to do, and is dropped.
    private final ExecutorService flusher = new ThreadPoolExecutor(
            0,
            1,
            1,
            MINUTES,
            new ArrayBlockingQueue<>(1),
            new DefaultThreadFactory("jeton-flush", true),
            new ThreadPoolExecutor.DiscardPolicy());

    public StampingProducer(Map<String, Object> settings) {
        super(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Sets the stamp for all that this thread writes from now on. */
    public static void stampWith(Header stamp) {
        CURRENT.set(List.of(stamp));
    }

    /** Has what this thread has written sent now, instead of lingering for a larger batch. It does not wait. */
    public static void flushSoon() {
        Optional.ofNullable(LAST_USED.get()).ifPresent(producer -> producer.flusher.execute(producer::flush));
    }

    @Override
    public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
        LAST_USED.set(this);
        long latestMs = SteadyClock.SYSTEM.millis() + MAX_AHEAD_MS;
        long timestamp = Math.max(0, Math.min(requireNonNullElse(record.timestamp(), latestMs), latestMs));
        return super.send(
                new ProducerRecord<>(
                        record.topic(), record.partition(), timestamp, record.key(), record.value(), CURRENT.get()),
                callback);
    }
}
