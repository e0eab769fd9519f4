package dev.jeton.processor.stream;

import static java.util.Objects.requireNonNull;

import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The consumer of the log, which holds a partition back at the first record of a newer format. Skipping that record
 * could lose a revocation, and an exception would stop the thread's other partitions too. Nothing past it is committed,
 * so an upgraded processor starts right there. / Only its stream thread uses it.
 */
class FormatGate extends KafkaConsumer<byte[], byte[]> {
    private static final Logger LOG = LoggerFactory.getLogger(FormatGate.class);

    // Streams gives a processor no way to the consumer of its thread.
    private static final ThreadLocal<FormatGate> CURRENT = new ThreadLocal<>();

    private final Set<TopicPartition> stopped = new HashSet<>();

    FormatGate(Map<String, Object> settings) {
        super(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** The consumer that this stream thread polls. */
    static FormatGate ofThisThread() {
        return requireNonNull(CURRENT.get());
    }

    /** Reads no more of the partition, until it is assigned anew. */
    void hold(TopicPartition partition) {
        stopped.add(partition);
        pause(List.of(partition));
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        CURRENT.set(this);
        ConsumerRecords<byte[], byte[]> polled = super.poll(timeout);
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed = new HashMap<>();
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(polled.nextOffsets());
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
            int readable = 0;
            while (readable < records.size() && versionOf(records.get(readable)) <= Format.VERSION) {
                readable++;
            }
            if (readable < records.size()) {
                next.put(partition, stopAt(partition, records.get(readable)));
            }
            if (readable > 0) {
                passed.put(partition, records.subList(0, readable));
            }
        }
        return new ConsumerRecords<>(passed, next);
    }

    @Override
    public void resume(Collection<TopicPartition> partitions) {
        // A partition that was lost and assigned again is read afresh.
        stopped.retainAll(paused());
        super.resume(partitions.stream()
                .filter(partition -> !stopped.contains(partition))
                .toList());
    }

    private OffsetAndMetadata stopAt(TopicPartition partition, ConsumerRecord<byte[], byte[]> record) {
        LOG.error(
                "Partition {} has stopped at offset {}: {}.",
                partition,
                record.offset(),
                new NewerFormatException(versionOf(record)).getMessage());
        seek(partition, record.offset());
        hold(partition);
        return new OffsetAndMetadata(record.offset(), record.leaderEpoch(), "");
    }

    private static long versionOf(ConsumerRecord<byte[], byte[]> record) {
        return record.value() == null ? 0 : Format.versionOf(record.value());
    }
}
