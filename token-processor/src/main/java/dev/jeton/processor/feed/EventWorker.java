package dev.jeton.processor.feed;

import static java.util.Objects.requireNonNull;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.Failures;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.Threads;
import dev.jeton.schemas.Topics;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.DeliveryLog;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the event topics for a {@link DeliveryLog.Worker}, on a thread of its own. The gateways share the work as a consumer group. */
public final class EventWorker implements AutoCloseable, ConsumerRebalanceListener {
    private static final Logger LOG = LoggerFactory.getLogger(EventWorker.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);

    /** How far back a group starts that has never read a partition. It covers the time in which the first gateway joins. */
    private static final Duration LOOK_BACK = Duration.ofMinutes(5);

    private final DeliveryLog.Worker worker;
    private final Supplier<Set<String>> otherRegions;
    private final Clock clock;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Thread thread;
    private final Set<TopicPartition> unplaced = new HashSet<>();
    private List<String> topics = List.of();
    private Deadline nextCommit = Deadlines.after(PAUSE);
    private String lastProblem = "";
    private volatile boolean closed;

    public EventWorker(
            KafkaAccess kafka,
            boolean alone,
            DeliveryLog.Worker worker,
            Supplier<Set<String>> otherRegions,
            Clock clock) {
        this.worker = worker;
        this.otherRegions = otherRegions;
        this.clock = clock;
        Map<String, Object> settings = KafkaAccess.groupMember("outbox", alone);
        // Revoking a whole realm is one fact, and can take long.
        settings.put(ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, (int)
                Duration.ofHours(1).toMillis());
        consumer = kafka.reader(settings);
        thread = new DefaultThreadFactory("jeton-outbox-facts", true).newThread(this::run);
    }

    public void start() {
        thread.start();
    }

    private void run() {
        try (consumer) {
            while (!closed) {
                try {
                    subscribe();
                    handleBatch();
                    lastProblem = "";
                } catch (RuntimeException e) {
                    report(Failures.rootCauseOf(e).toString());
                    LockSupport.parkNanos(PAUSE.toNanos());
                }
            }
        }
    }

    // Once, since a missing right lasts.
    private void report(String problem) {
        if (!closed && !problem.equals(lastProblem)) {
            LOG.warn("Revocations are waiting to be passed on to receivers: {}", problem);
        }
        lastProblem = problem;
    }

    private void subscribe() {
        List<String> wanted = Stream.concat(
                        Stream.of(Topics.EVENTS),
                        otherRegions.get().stream().sorted().map(region -> Topics.mirrored(region, Topics.EVENTS)))
                .toList();
        if (!wanted.equals(topics)) {
            consumer.subscribe(wanted, this);
            topics = wanted;
        }
    }

    private void handleBatch() {
        place();
        ConsumerRecords<byte[], byte[]> batch = consumer.poll(Duration.ofMillis(250));
        List<DeliveryLog.Fact> facts = new ArrayList<>();
        try {
            for (ConsumerRecord<byte[], byte[]> record : batch) {
                EventReader.parse(record)
                        .filter(fact -> fact.hasGrantRevoked() || fact.hasCutOff() || fact.hasClientChanged())
                        .ifPresent(fact -> facts.add(new DeliveryLog.Fact(fact, record.partition())));
            }
            if (!facts.isEmpty()) {
                worker.handle(facts);
            }
        } catch (RuntimeException e) {
            batch.partitions()
                    .forEach(source ->
                            consumer.seek(source, batch.records(source).get(0).offset()));
            throw e;
        }
        if (unplaced.isEmpty() && (!facts.isEmpty() || Deadlines.hasPassed(nextCommit))) {
            nextCommit = Deadlines.after(PAUSE);
            consumer.commitAsync((offsets, failure) -> {});
        }
    }

    /** Gives each new partition a committed offset, unless it has one, and only then lets it be read. */
    private void place() {
        if (unplaced.isEmpty()) {
            return;
        }
        Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(unplaced);
        Map<TopicPartition, Long> fresh = unplaced.stream()
                .filter(partition -> committed.get(partition) == null)
                .collect(Collectors.toMap(
                        partition -> partition, partition -> Math.max(0, clock.millis() - LOOK_BACK.toMillis())));
        Map<TopicPartition, Long> ends = consumer.endOffsets(fresh.keySet());
        consumer.offsetsForTimes(fresh).forEach((partition, first) -> {
            long offset = first == null ? requireNonNull(ends.get(partition)) : first.offset();
            consumer.seek(partition, offset);
            consumer.commitSync(Map.of(partition, new OffsetAndMetadata(offset)));
        });
        consumer.resume(unplaced);
        unplaced.clear();
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
        consumer.pause(assigned);
        unplaced.addAll(assigned);
        announce(List.of());
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
        unplaced.removeAll(revoked);
        announce(revoked);
    }

    private void announce(Collection<TopicPartition> leaving) {
        worker.own(consumer.assignment().stream()
                .filter(partition -> partition.topic().equals(Topics.EVENTS) && !leaving.contains(partition))
                .map(TopicPartition::partition)
                .collect(Collectors.toUnmodifiableSet()));
    }

    /** Leaves the group, so that another gateway takes over at once. */
    @Override
    public void close() {
        closed = true;
        Threads.awaitEnd(thread);
    }
}
