package dev.jeton.processor.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.schemas.Topics;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Blocking queries of a Kafka cluster through its admin client. Each failure is a {@link ClusterException}.
 * Thread-safe.
 */
public record Cluster(Admin admin, KafkaAccess kafka) {
    /**
     * A changelog with up to this many records does not prove that another was emptied, since a first commit reaches
     * the topics one by one.
     */
    private static final long FIRST_COMMITS = 16;

    public int brokers() {
        return get(admin.describeCluster(new DescribeClusterOptions().timeoutMs(10_000))
                        .nodes())
                .size();
    }

    public Set<String> topics() {
        return get(admin.listTopics(new ListTopicsOptions().timeoutMs(10_000)).names());
    }

    /** Whether Jeton has ever started here. */
    public boolean hasRegion() {
        return topics().contains(Topics.KEYS);
    }

    public void requireRegion() {
        if (!hasRegion()) {
            throw new ClusterException("Jeton has never run on the Kafka at " + kafka + ".");
        }
    }

    public boolean hasRunningProcessors() {
        return get(admin.listGroups().all()).stream()
                .anyMatch(group -> group.groupId().equals(TopicSetup.APPLICATION_ID)
                        && group.groupState()
                                .filter(state -> state != GroupState.EMPTY && state != GroupState.DEAD)
                                .isPresent());
    }

    /** Each processor thread's static id in the group. One of release one has none, unless it is alone. */
    public List<Optional<String>> processorIds() {
        String group = TopicSetup.APPLICATION_ID;
        return requireNonNull(
                        get(admin.describeConsumerGroups(List.of(group)).all()).get(group))
                .members()
                .stream()
                .map(MemberDescription::groupInstanceId)
                .toList();
    }

    /** The ids of those of the topics that exist. */
    public Map<String, String> idsOf(Collection<String> topics) {
        Map<String, String> ids = new TreeMap<>();
        admin.describeTopics(topics)
                .topicNameValues()
                .forEach((name, topic) -> unlessUnknown(topic)
                        .ifPresent(found -> ids.put(name, found.topicId().toString())));
        return ids;
    }

    /**
     * Describes a topic. It waits for a new one, since a broker learns of it a moment after the controller has made it.
     */
    public TopicDescription describe(String topic) {
        return onceKnown(
                topic,
                () -> requireNonNull(
                        admin.describeTopics(List.of(topic)).topicNameValues().get(topic)));
    }

    /** The offsets of every partition of a topic, in order. */
    public List<Long> offsets(String topic, OffsetSpec which) {
        List<TopicPartition> partitions =
                TopicSpec.partitionsOf(topic, describe(topic).partitions().size());
        Map<TopicPartition, OffsetSpec> asked =
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which));
        var found = onceKnown(topic, () -> admin.listOffsets(asked).all());
        return partitions.stream()
                .map(partition -> requireNonNull(found.get(partition)).offset())
                .toList();
    }

    /** Whether the topic exists, and anything has ever been written to it. */
    public boolean hasRecords(String topic) {
        return topics().contains(topic)
                && offsets(topic, OffsetSpec.latest()).stream().anyMatch(end -> end > 0);
    }

    /** Whether the topic has an empty partition, although a changelog shows that partition to have been in use. */
    public boolean hasEmptiedPartition(String topic) {
        List<Long> ends = offsets(topic, OffsetSpec.latest());
        return ends.contains(0L)
                && TopicSpec.CHANGELOGS.all().stream()
                        .map(changelog -> offsets(changelog, OffsetSpec.latest()))
                        .anyMatch(others -> IntStream.range(0, ends.size())
                                .anyMatch(partition ->
                                        ends.get(partition) == 0 && others.get(partition) > FIRST_COMMITS));
    }

    <T> T onceKnown(String topic, Supplier<KafkaFuture<T>> question) {
        Deadline deadline = Deadlines.after(Duration.ofSeconds(15));
        while (!Deadlines.hasPassed(deadline)) {
            Optional<T> answer = unlessUnknown(question.get());
            if (answer.isPresent()) {
                return answer.get();
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(20));
        }
        throw new ClusterException(
                "Kafka at " + kafka + " does not list the topic " + topic + "; start again once it does.");
    }

    private <T> Optional<T> unlessUnknown(KafkaFuture<T> future) {
        try {
            return Optional.of(get(future));
        } catch (ClusterException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
            }
            throw e;
        }
    }

    public <T> T get(KafkaFuture<T> future) {
        try {
            return future.toCompletionStage().toCompletableFuture().join();
        } catch (CompletionException e) {
            Throwable cause = UnavailableException.unwrap(e);
            if (cause instanceof org.apache.kafka.common.errors.TimeoutException) {
                throw new ClusterException(
                        "No Kafka broker answers at " + kafka
                                + "; check the address, and whether it needs TLS or SASL settings (--kafka-config).",
                        cause);
            }
            throw new ClusterException(
                    "Kafka at " + kafka + " refuses Jeton ("
                            + String.valueOf(cause.getMessage()).replaceFirst("\\.$", "")
                            + "); check --kafka-config, and the broker's ACLs and limits.",
                    cause);
        }
    }
}
