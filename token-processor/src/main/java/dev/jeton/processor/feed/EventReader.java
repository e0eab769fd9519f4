package dev.jeton.processor.feed;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Event;
import dev.jeton.state.query.EventLog;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An {@link EventLog} on the public topic, read the way that any analyst would. Each read has its own consumer, so any
 * thread may call it.
 */
public record EventReader(KafkaAccess kafka) implements EventLog {
    private static final Logger LOG = LoggerFactory.getLogger(EventReader.class);

    @Override
    public void read(long sinceMs, Consumer<Event> reader, Predicate<Boolean> goOn) {
        try (KafkaConsumer<byte[], byte[]> consumer = kafka.reader()) {
            List<TopicPartition> partitions = consumer.partitionsFor(Topics.EVENTS).stream()
                    .map(info -> new TopicPartition(Topics.EVENTS, info.partition()))
                    .toList();
            consumer.assign(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            consumer.offsetsForTimes(partitions.stream()
                            .collect(Collectors.toMap(partition -> partition, partition -> Math.max(0, sinceMs))))
                    .forEach((partition, first) -> consumer.seek(
                            partition, first == null ? requireNonNull(ends.get(partition)) : first.offset()));
            while (goOn.test(
                    ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue()))) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(250))) {
                    parse(record)
                            .filter(fact -> !fact.hasHeartbeat() && fact.getTimeMs() >= sinceMs)
                            .ifPresent(reader);
                }
            }
        } catch (NewerFormatException e) {
            throw new ClusterException("A record in " + Topics.EVENTS + " cannot be read: " + e.getMessage() + ".", e);
        }
    }

    /**
     * Empty, and reported, for a record that is no event.
     *
     * @throws NewerFormatException if a later release wrote it
     */
    public static Optional<Event> parse(ConsumerRecord<byte[], byte[]> record) {
        try {
            return Optional.of(Format.parse(Event.parser(), requireNonNullElse(record.value(), new byte[0])));
        } catch (InvalidProtocolBufferException e) {
            LOG.error(
                    "Skipped an unreadable record at offset {} of {}-{}.",
                    record.offset(),
                    record.topic(),
                    record.partition());
            return Optional.empty();
        }
    }
}
