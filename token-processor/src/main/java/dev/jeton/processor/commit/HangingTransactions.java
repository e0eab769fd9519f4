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

    /**
     * How many checks in a row must find the same offset. They take longer than ten seconds, within which a live
     * owner's next commit would end its hanging transaction anyway.
     */
    private static final int CHECKS_BEFORE_ABORT = 7;

    /** The form of the transactional ids that Streams gives its threads. */
    private static final Pattern OWN_ID = Pattern.compile(TopicSetup.APPLICATION_ID + "-[0-9a-f-]{36}-\\d+");

    private static final Set<TransactionState> ENDED =
            Set.of(TransactionState.COMPLETE_COMMIT, TransactionState.COMPLETE_ABORT, TransactionState.EMPTY);

    private record Stall(long offset, int checks) {}

    private final Cluster cluster;
    private final TransactionCloser closer;
    private final Counter ended;
    private final List<TopicPartition> outputs;
    private final List<TopicPartition> log;
    private final Map<TopicPartition, Stall> stalls = new HashMap<>();

    public HangingTransactions(Cluster cluster, int partitions, MeterRegistry meters) {
        this.cluster = cluster;
        this.closer = new TransactionCloser(cluster.kafka());
        this.ended = meters.counter("jeton.transactions.aborted");
        this.log = TopicSpec.partitionsOf(Topics.LOG, partitions);
        this.outputs = TopicSpec.OUTPUTS.stream()
                .flatMap(topic -> TopicSpec.partitionsOf(topic, partitions).stream())
                .toList();
    }

    @Override
    public void run() {
        try {
            checkOutputs();
            checkGroupOffsets();
        } catch (ClusterException | KafkaException e) {
            // An unreachable Kafka is reported elsewhere. This warns only if a partition is waiting for the abort.
            if (stalls.values().stream().anyMatch(stall -> stall.checks() == CHECKS_BEFORE_ABORT)) {
                LOG.warn("Cannot end a hanging transaction yet: {}", e.getMessage());
            }
        }
    }

    private void checkOutputs() {
        Map<TopicPartition, Long> ends = endsOfOutputs(IsolationLevel.READ_UNCOMMITTED);
        endsOfOutputs(IsolationLevel.READ_COMMITTED).forEach((partition, stable) -> {
            if (stable >= requireNonNull(ends.get(partition))) {
                stalls.remove(partition);
            } else if (countStall(partition, stable) >= CHECKS_BEFORE_ABORT) {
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
            // The transactional id has expired, so only the admin API can abort it. That needs the right to alter the
            // cluster.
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

    // Ends a transaction that hangs in the group's offsets. Jeton may not read their topic, so it sees only that they
    // stay pending, and tries each idle producer in turn.
    private void checkGroupOffsets() {
        var offsets = cluster.get(cluster.admin()
                .listConsumerGroupOffsets(TopicSetup.APPLICATION_ID)
                .partitionsToOffsetAndMetadata());
        Set<TopicPartition> stalled = new HashSet<>();
        for (TopicPartition partition : log) {
            long offset = Optional.ofNullable(offsets.get(partition))
                    .map(OffsetAndMetadata::offset)
                    .orElse(-1L);
            if (countStall(partition, offset) >= CHECKS_BEFORE_ABORT) {
                stalled.add(partition);
            }
        }
        if (stalled.isEmpty() || !closer.arePending(stalled)) {
            return;
        }
        for (String id : idleProducers()) {
            closer.abortOffsets(stalled.iterator().next(), id);
            if (!closer.arePending(stalled)) {
                report("the processors' offsets");
                return;
            }
        }
    }

    /**
     * The transactional ids that have not changed for a second, the latest first. There are none while one of them has
     * an open transaction, since Kafka will abort that one itself.
     */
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

    /** Records the partition's offset, and returns how many checks in a row have found the same. */
    private int countStall(TopicPartition partition, long offset) {
        return stalls.merge(
                        partition,
                        new Stall(offset, 1),
                        (before, now) -> before.offset() == offset ? new Stall(offset, before.checks() + 1) : now)
                .checks();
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
}
