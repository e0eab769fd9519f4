package dev.jeton.processor.commit;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.schemas.Topics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds transactions that Kafka has left open in a partition although its coordinator calls them complete. One stops
 * every reader of that partition for good. It is aborted, and {@link Resumption} writes its records again. One thread
 * calls it, every {@link #INTERVAL}.
 */
public final class HangingTransactions implements Runnable {
    public static final Duration INTERVAL = Duration.ofSeconds(2);

    private static final Logger LOG = LoggerFactory.getLogger(HangingTransactions.class);

    /** A live owner's next commit ends its own hanging transaction, and comes within ten seconds. */
    private static final int LOOKS_TO_BELIEVE = 7;

    /** How Streams names a thread's transactions. */
    private static final Pattern OWN_ID = Pattern.compile(TopicSetup.APPLICATION_ID + "-[0-9a-f-]{36}-\\d+");

    private static final Set<TransactionState> ENDED =
            Set.of(TransactionState.COMPLETE_COMMIT, TransactionState.COMPLETE_ABORT, TransactionState.EMPTY);

    private record Standstill(long offset, int looks) {}

    private final Cluster cluster;
    private final TransactionCloser closer;
    private final Counter ended;
    private final List<TopicPartition> outputs;
    private final List<TopicPartition> log;
    private final Map<TopicPartition, Standstill> standstills = new HashMap<>();

    public HangingTransactions(Cluster cluster, int partitions, MeterRegistry meters) {
        this.cluster = cluster;
        this.closer = new TransactionCloser(cluster.kafka());
        this.ended = meters.counter("jeton.transactions.aborted");
        this.log = partitionsOf(Topics.LOG, partitions).toList();
        this.outputs = Stream.concat(TopicSpec.CHANGELOGS.all().stream(), Stream.of(Topics.EVENTS))
                .flatMap(topic -> partitionsOf(topic, partitions))
                .toList();
    }

    @Override
    public void run() {
        try {
            lookAtOutputs();
            lookAtGroupOffsets();
        } catch (ClusterException | KafkaException e) {
            // Kafka's absence is reported elsewhere. Anything else would leave a partition waiting without a word.
            if (standstills.values().stream().anyMatch(still -> still.looks() == LOOKS_TO_BELIEVE)) {
                LOG.warn("Cannot end a hanging transaction yet: {}", e.getMessage());
            }
        }
    }

    private void lookAtOutputs() {
        Map<TopicPartition, Long> ends = endsOfOutputs(IsolationLevel.READ_UNCOMMITTED);
        endsOfOutputs(IsolationLevel.READ_COMMITTED).forEach((partition, stable) -> {
            if (stable >= requireNonNull(ends.get(partition))) {
                standstills.remove(partition);
            } else if (looksAt(partition, stable) >= LOOKS_TO_BELIEVE) {
                cluster
                        .get(cluster.admin()
                                .describeProducers(List.of(partition))
                                .partitionResult(partition))
                        .activeProducers()
                        .stream()
                        .filter(producer ->
                                producer.currentTransactionStartOffset().equals(OptionalLong.of(stable)))
                        .forEach(producer -> endIfHanging(partition, producer));
            }
        });
    }

    private void endIfHanging(TopicPartition partition, ProducerState producer) {
        Optional<Map.Entry<String, TransactionDescription>> known = ownTransactions().entrySet().stream()
                .filter(transaction -> transaction.getValue().producerId() == producer.producerId())
                .findFirst();
        if (known.isEmpty()) {
            // Its id has expired. This way needs the right to alter the cluster.
            cluster.get(cluster.admin()
                    .abortTransaction(new AbortTransactionSpec(
                            partition,
                            producer.producerId(),
                            (short) producer.producerEpoch(),
                            producer.coordinatorEpoch().orElse(0)))
                    .all());
            report(partition.toString());
        } else if (ENDED.contains(known.get().getValue().state())
                || !known.get().getValue().topicPartitions().contains(partition)) {
            closer.abortIn(partition, known.get().getKey());
            report(partition.toString());
        }
    }

    // Jeton may not read the offsets' own topic, so it sees only that they stay pending, and tries each idle producer.
    private void lookAtGroupOffsets() {
        var offsets = cluster.get(cluster.admin()
                .listConsumerGroupOffsets(TopicSetup.APPLICATION_ID)
                .partitionsToOffsetAndMetadata());
        Set<TopicPartition> still = new HashSet<>();
        for (TopicPartition partition : log) {
            long offset = Optional.ofNullable(offsets.get(partition))
                    .map(OffsetAndMetadata::offset)
                    .orElse(-1L);
            if (looksAt(partition, offset) >= LOOKS_TO_BELIEVE) {
                still.add(partition);
            }
        }
        if (still.isEmpty() || !closer.arePending(still)) {
            return;
        }
        for (String id : idleProducers()) {
            closer.abortOffsets(still.iterator().next(), id);
            if (!closer.arePending(still)) {
                report("the processors' offsets");
                return;
            }
        }
    }

    /** The latest first. None while an open transaction stands still, since Kafka will abort that one itself. */
    private List<String> idleProducers() {
        Map<String, TransactionDescription> before = ownTransactions();
        LockSupport.parkNanos(SECONDS.toNanos(1));
        Map<String, TransactionDescription> idle = new HashMap<>(ownTransactions());
        idle.entrySet().retainAll(before.entrySet());
        if (idle.values().stream().anyMatch(transaction -> !ENDED.contains(transaction.state()))) {
            return List.of();
        }
        return idle.entrySet().stream()
                .sorted(Comparator.comparingLong(transaction ->
                        -transaction.getValue().transactionStartTimeMs().orElse(Long.MAX_VALUE)))
                .map(Map.Entry::getKey)
                .toList();
    }

    private Map<String, TransactionDescription> ownTransactions() {
        List<String> ids = cluster.get(cluster.admin().listTransactions().all()).stream()
                .map(TransactionListing::transactionalId)
                .filter(OWN_ID.asMatchPredicate())
                .toList();
        return cluster.get(cluster.admin().describeTransactions(ids).all());
    }

    /** Returns how many looks in a row have found this offset. */
    private int looksAt(TopicPartition partition, long offset) {
        return standstills
                .merge(
                        partition,
                        new Standstill(offset, 1),
                        (before, now) -> before.offset() == offset ? new Standstill(offset, before.looks() + 1) : now)
                .looks();
    }

    private Map<TopicPartition, Long> endsOfOutputs(IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> latest =
                outputs.stream().collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
        return cluster
                .get(cluster.admin()
                        .listOffsets(latest, new ListOffsetsOptions(isolation))
                        .all())
                .entrySet()
                .stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, end -> end.getValue().offset()));
    }

    private void report(String where) {
        ended.increment();
        LOG.warn(
                "Aborted a transaction that Kafka had left hanging in {}. Nothing that was acknowledged is lost.",
                where);
    }

    private static Stream<TopicPartition> partitionsOf(String topic, int partitions) {
        return IntStream.range(0, partitions).mapToObj(number -> new TopicPartition(topic, number));
    }
}
