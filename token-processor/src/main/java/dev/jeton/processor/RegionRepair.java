package dev.jeton.processor;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.processor.commit.OffsetStamp;
import dev.jeton.processor.feed.EventReader;
import dev.jeton.processor.kafka.Appender;
import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.processor.region.FactCopier;
import dev.jeton.processor.region.MirroredTopics;
import dev.jeton.processor.region.RegionProbe;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.store.Keys;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka operations of {@code jeton repair}: it finds which topics are lost, and writes what the others still hold
 * to the log again. One thread calls it, and every method blocks.
 */
public final class RegionRepair {
    private final Cluster cluster;
    private final Appender appender;
    private final int partitions;

    RegionRepair(Cluster cluster, Appender appender, int partitions) {
        this.cluster = cluster;
        this.appender = appender;
        this.partitions = partitions;
    }

    /** The topics with state that are gone, are not the recorded ones, or have an empty partition beside used ones. */
    public List<String> lostTopics(TopicIds recorded) {
        Map<String, String> ids = cluster.idsOf(TopicSpec.STATE);
        boolean used = TopicSpec.CHANGELOGS.all().stream().anyMatch(cluster::hasRecords);
        return TopicSpec.STATE.stream()
                .filter(topic -> !ids.containsKey(topic)
                        || !recorded.getIdsOrDefault(topic, ids.get(topic)).equals(ids.get(topic))
                        || (used
                                && !topic.equals(Topics.LOG)
                                && cluster.offsets(topic, OffsetSpec.latest()).contains(0L)))
                .toList();
    }

    /** Whether the region had a topic for clients, which is gone or is not the same one. */
    public boolean hasLostClients(TopicIds recorded) {
        return recorded.containsIds(Topics.CLIENTS)
                && !recorded.getIdsOrThrow(Topics.CLIENTS)
                        .equals(cluster.idsOf(List.of(Topics.CLIENTS)).get(Topics.CLIENTS));
    }

    /** The time from which the event topics have every fact. Empty if they have all that there ever were. */
    public OptionalLong eventsKnownSince(TopicIds recorded, long nowMs) {
        String id = cluster.idsOf(List.of(Topics.EVENTS)).get(Topics.EVENTS);
        if (id == null) {
            return OptionalLong.of(nowMs);
        }
        boolean ownAreComplete = recorded.getEventsComplete()
                && id.equals(recorded.getIdsMap().get(Topics.EVENTS))
                && !cluster.offsets(Topics.EVENTS, OffsetSpec.latest()).contains(0L);
        return eventTopics(MirroredTopics.regionsIn(cluster.admin())).stream()
                .filter(topic -> (topic.equals(Topics.EVENTS) && !ownAreComplete)
                        || cluster.offsets(topic, OffsetSpec.earliest()).stream()
                                .anyMatch(start -> start > 0))
                .flatMapToLong(topic -> TopicSpec.partitionsOf(topic, partitions).stream()
                        .mapToLong(partition -> firstTimeIn(partition).orElse(nowMs)))
                .max();
    }

    /** The region's name, if its events still show it. */
    public Optional<String> regionName() {
        return cluster.hasRecords(Topics.EVENTS) ? RegionProbe.nameOf(cluster.kafka()) : Optional.empty();
    }

    /** Gives each partition of a new changelog a first record, so that processors do not take it for one that was emptied. */
    public void seed(List<String> changelogs, String logId) {
        List<Header> neutral = List.of(OffsetStamp.ofLog(logId).at(0));
        try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                cluster.kafka().with(Map.of()), new ByteArraySerializer(), new ByteArraySerializer())) {
            List<Future<RecordMetadata>> writes = changelogs.stream()
                    .flatMap(topic -> TopicSpec.partitionsOf(topic, partitions).stream())
                    .map(partition -> producer.send(new ProducerRecord<>(
                            partition.topic(), partition.partition(), Keys.clock(), null, neutral)))
                    .toList();
            for (Future<RecordMetadata> write : writes) {
                write.get();
            }
        } catch (ExecutionException | InterruptedException e) {
            throw new ClusterException("The repair is incomplete (" + e.getMessage() + "); run it again.", e);
        }
    }

    /**
     * Appends again those records of the log that yield no fact, and so are not in the events: marks, and restored
     * entries.
     */
    public void replayLog() {
        appender.prepare(Topics.LOG);
        TopicSpec.partitionsOf(Topics.LOG, partitions)
                .forEach(partition -> readAll(
                        partition,
                        batch -> batch.stream()
                                .filter(record -> yieldsNoFact(record.value()))
                                .map(record -> appender.append(Topics.LOG, partition.partition(), null, record.value()))
                                .toList()
                                .forEach(CompletableFuture::join)));
    }

    /** Merges the facts of this region and of {@code peers} again. Returns how many. */
    public long replayEvents(Collection<String> peers, TokenService log, Clock clock) {
        FactCopier copier = new FactCopier(log, clock, new SimpleMeterRegistry());
        AtomicLong count = new AtomicLong();
        eventTopics(peers).stream()
                .flatMap(topic -> TopicSpec.partitionsOf(topic, partitions).stream())
                .forEach(partition -> readAll(partition, batch -> {
                    List<Event> facts = batch.stream()
                            .flatMap(record -> EventReader.parse(record).stream())
                            .filter(fact -> !fact.hasHeartbeat())
                            .toList();
                    copier.copyFacts(partition.partition(), facts).join();
                    count.addAndGet(facts.size());
                }));
        return count.get();
    }

    private static boolean yieldsNoFact(byte @Nullable [] value) {
        try {
            LogRecord record = Format.parse(LogRecord.parser(), requireNonNullElse(value, new byte[0]));
            return record.hasMark() || record.hasRestore();
        } catch (InvalidProtocolBufferException | NewerFormatException unreadable) {
            return false;
        }
    }

    private static List<String> eventTopics(Collection<String> peers) {
        return Stream.concat(
                        Stream.of(Topics.EVENTS), peers.stream().map(region -> Topics.mirrored(region, Topics.EVENTS)))
                .toList();
    }

    private OptionalLong firstTimeIn(TopicPartition partition) {
        var first = cluster.get(cluster.admin()
                .listOffsets(Map.of(partition, OffsetSpec.forTimestamp(0)))
                .partitionResult(partition));
        return first.offset() < 0 ? OptionalLong.empty() : OptionalLong.of(first.timestamp());
    }

    private void readAll(TopicPartition partition, Consumer<List<ConsumerRecord<byte[], byte[]>>> reader) {
        try (KafkaConsumer<byte[], byte[]> consumer = cluster.kafka().reader()) {
            consumer.assign(List.of(partition));
            long end = requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
            while (consumer.position(partition) < end) {
                reader.accept(consumer.poll(Duration.ofMillis(250)).records(partition).stream()
                        .filter(record -> record.offset() < end)
                        .toList());
            }
        }
    }
}
