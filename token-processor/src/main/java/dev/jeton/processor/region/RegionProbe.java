package dev.jeton.processor.region;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jeton.processor.feed.EventReader;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * What can be learnt about a region from its Kafka alone, without the master key.
 *
 * @param name empty before the region's first heartbeat
 * @param masterKeys their fingerprints: two while the master key is being changed
 */
public record RegionProbe(Optional<String> name, int partitions, Set<String> masterKeys) {
    private static final int TAIL = 200;

    /** Reads a Kafka on which Jeton has run. Blocks. */
    public static RegionProbe of(KafkaAccess kafka) {
        try (KafkaConsumer<byte[], byte[]> consumer = readerOf(kafka)) {
            Optional<String> name = nameIn(consumer);
            Set<String> live = new HashSet<>();
            for (ConsumerRecord<byte[], byte[]> record : tail(consumer, Topics.KEYS, Integer.MAX_VALUE)) {
                String key = new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
                live.remove(key);
                if (record.value() != null) {
                    live.add(key);
                }
            }
            Set<String> masterKeys =
                    live.stream().map(key -> key.split("/", 2)[0]).collect(Collectors.toSet());
            return new RegionProbe(name, consumer.partitionsFor(Topics.EVENTS).size(), masterKeys);
        }
    }

    /** Reads only the region's name, for which the events topic is enough. Blocks. */
    public static Optional<String> nameOf(KafkaAccess kafka) {
        try (KafkaConsumer<byte[], byte[]> consumer = readerOf(kafka)) {
            return nameIn(consumer);
        }
    }

    private static KafkaConsumer<byte[], byte[]> readerOf(KafkaAccess kafka) {
        return kafka.reader(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10));
    }

    private static Optional<String> nameIn(KafkaConsumer<byte[], byte[]> consumer) {
        return tail(consumer, Topics.EVENTS, TAIL).stream()
                .flatMap(record -> EventReader.parse(record).stream())
                .map(Event::getRegion)
                .findFirst();
    }

    private static List<ConsumerRecord<byte[], byte[]>> tail(
            KafkaConsumer<byte[], byte[]> consumer, String topic, int most) {
        TopicPartition partition = new TopicPartition(topic, 0);
        consumer.assign(List.of(partition));
        long end = requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
        consumer.seek(partition, Math.max(0, end - most));
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        while (consumer.position(partition) < end) {
            consumer.poll(Duration.ofMillis(100)).forEach(records::add);
        }
        return records;
    }
}
