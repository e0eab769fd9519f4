package dev.jeton.processor.commit;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.state.query.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the ends of a task's output partitions. The stream threads share it, and take turns. Thread-safe. */
public final class TailReader implements AutoCloseable {

    private static final Duration TIME_LIMIT = Duration.ofSeconds(5);
    private static final int FIRST_SPAN = 16;

    private final KafkaConsumer<byte[], byte[]> committed;
    private final KafkaConsumer<byte[], byte[]> all;

    public TailReader(KafkaAccess kafka) {
        Map<String, Object> settings = new HashMap<>(
                Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5, ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int)
                        TIME_LIMIT.toMillis()));
        committed = kafka.reader(settings);
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
        all = kafka.reader(settings);
    }

    /**
     * Says where a task must resume.
     *
     * @param position the group's offset in the log
     * @throws KafkaException if that cannot be known yet, as while a transaction is open
     */
    public synchronized Resumption resumptionOf(TopicPartition log, long position, OffsetStamp stamp) {
        List<TopicPartition> outputs = TopicSpec.OUTPUTS.stream()
                .map(topic -> new TopicPartition(topic, log.partition()))
                .toList();
        List<TopicPartition> asked =
                Stream.concat(Stream.of(log), outputs.stream()).toList();
        // Assigning makes each consumer look up the partitions' leaders before it asks for offsets.
        all.assign(asked);
        committed.assign(outputs);
        Map<TopicPartition, Long> starts = all.beginningOffsets(asked);
        Map<TopicPartition, Long> ends = all.endOffsets(asked);
        Deadline deadline = Deadlines.after(TIME_LIMIT);
        while (committed.endOffsets(outputs).entrySet().stream()
                .anyMatch(stable -> stable.getValue() < requireNonNull(ends.get(stable.getKey())))) {
            failIfPassed(deadline, "a transaction is still open");
            LockSupport.parkNanos(MILLISECONDS.toNanos(20));
        }
        List<Tail> tails = outputs.stream()
                .map(output -> tailOf(output, requireNonNull(starts.get(output)), requireNonNull(ends.get(output))))
                .toList();
        return Resumption.of(tails, stamp, position, requireNonNull(starts.get(log)), requireNonNull(ends.get(log)));
    }

    private Tail tailOf(TopicPartition partition, long start, long end) {
        AtomicReference<@Nullable ConsumerRecord<byte[], byte[]>> last = new AtomicReference<>();
        long to = end;
        for (long span = FIRST_SPAN; last.get() == null && to > start; span *= 8) {
            long from = Math.max(start, to - span);
            read(committed, partition, from, to, last::set);
            to = from;
        }
        Optional<ConsumerRecord<byte[], byte[]>> lastCommitted = Optional.ofNullable(last.get());
        long after = lastCommitted.map(record -> record.offset() + 1).orElse(start);
        List<ConsumerRecord<byte[], byte[]>> aborted = new ArrayList<>();
        // The last offset is a transaction's marker.
        if (after < end - 1) {
            read(all, partition, after, end, aborted::add);
        }
        return new Tail(partition.topic(), lastCommitted, aborted);
    }

    private static void read(
            KafkaConsumer<byte[], byte[]> consumer,
            TopicPartition partition,
            long from,
            long to,
            Consumer<ConsumerRecord<byte[], byte[]>> reader) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        Deadline deadline = Deadlines.after(TIME_LIMIT);
        for (long at = from; at < to; ) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(10))) {
                if (record.offset() < to) {
                    reader.accept(record);
                }
            }
            if (consumer.position(partition) > at) {
                at = consumer.position(partition);
                deadline = Deadlines.after(TIME_LIMIT);
            }
            failIfPassed(deadline, partition + " cannot be read");
        }
    }

    private static void failIfPassed(Deadline deadline, String why) {
        if (Deadlines.hasPassed(deadline)) {
            throw new KafkaException(why);
        }
    }

    @Override
    public synchronized void close() {
        committed.close();
        all.close();
    }
}
