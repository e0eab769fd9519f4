package dev.jeton.processor.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.schemas.Topics;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.Stores;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates Jeton's topics to suit the cluster, and checks those that exist. */
public final class TopicSetup {
    /** The Streams application id, which names the consumer group and prefixes the changelogs. */
    public static final String APPLICATION_ID = "jeton";

    /** A changelog keeps a deletion this long, so a state folder must not be used after a longer absence. */
    public static final Duration TOMBSTONE_RETENTION = Duration.ofHours(24);

    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
    private static final int MAX_REPLICAS = 3;
    private static final String HOUR_MS = String.valueOf(Duration.ofHours(1).toMillis());
    private static final String SEGMENT_BYTES = String.valueOf(64 << 20);

    private final Admin admin;
    private final KafkaAccess kafka;

    public TopicSetup(Admin admin, KafkaAccess kafka) {
        this.admin = admin;
        this.kafka = kafka;
    }

    /**
     * Creates what is missing. Several nodes may do so at once.
     *
     * @param partitions for a first start; after that the log's own count holds
     * @param replicationFactor for new topics, or 0 to suit the cluster
     * @return the number of partitions that the log has
     */
    public int ensure(int partitions, int replicationFactor) {
        int brokers = brokers();
        short replicas = (short) (replicationFactor > 0 ? replicationFactor : Math.min(brokers, MAX_REPLICAS));
        Set<String> existing = get(admin.listTopics().names());
        create(existing, List.of(log(partitions, replicas)));
        int actual = describe(Topics.LOG).partitions().size();
        List<NewTopic> others = others(actual, replicas);
        create(existing, others);
        for (NewTopic wanted :
                Stream.concat(Stream.of(log(actual, replicas)), others.stream()).toList()) {
            if (existing.contains(wanted.name())) {
                check(wanted, brokers);
            } else {
                describe(wanted.name());
            }
        }
        return actual;
    }

    private void check(NewTopic wanted, int brokers) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, wanted.name());
        TopicDescription description = describe(wanted.name());
        Config config = get(
                requireNonNull(admin.describeConfigs(List.of(resource)).values().get(resource)));
        TopicCheck check = new TopicCheck(wanted, description, config);
        check.requireUsable();
        check.risks(brokers).forEach(risk -> LOG.warn("{}", risk));
    }

    // Records leave the log when they have been applied, never because they are old.
    private static NewTopic log(int partitions, short replicas) {
        return topic(
                Topics.LOG,
                partitions,
                replicas,
                Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE,
                        TopicConfig.RETENTION_MS_CONFIG, "-1",
                        TopicConfig.RETENTION_BYTES_CONFIG, "-1"));
    }

    public int brokers() {
        return get(admin.describeCluster(new DescribeClusterOptions().timeoutMs(10_000))
                        .nodes())
                .size();
    }

    public boolean exists() {
        return get(admin.listTopics(new ListTopicsOptions().timeoutMs(10_000)).names())
                .contains(Topics.KEYS);
    }

    public void requireExisting() {
        if (!exists()) {
            throw new ClusterException("Jeton has never run on the Kafka at " + kafka + ".");
        }
    }

    public boolean hasRunningProcessors() {
        return get(admin.listGroups().all()).stream()
                .anyMatch(group -> group.groupId().equals(APPLICATION_ID)
                        && group.groupState()
                                .filter(state -> state != GroupState.EMPTY && state != GroupState.DEAD)
                                .isPresent());
    }

    public static String changelog(String store) {
        return APPLICATION_ID + "-" + store + "-changelog";
    }

    private static List<NewTopic> others(int partitions, short replicas) {
        Map<String, String> compacted = Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                TopicConfig.CLEANUP_POLICY_COMPACT,
                TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG,
                HOUR_MS,
                TopicConfig.DELETE_RETENTION_MS_CONFIG,
                String.valueOf(TOMBSTONE_RETENTION.toMillis()));
        List<NewTopic> topics = new ArrayList<>();
        topics.add(topic(
                Topics.EVENTS,
                partitions,
                replicas,
                Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG,
                        TopicConfig.CLEANUP_POLICY_DELETE,
                        TopicConfig.RETENTION_MS_CONFIG,
                        String.valueOf(Duration.ofDays(7).toMillis()))));
        topics.add(topic(Topics.KEYS, 1, replicas, compacted));
        topics.add(topic(Topics.OWNERS, 1, replicas, compacted));
        Stores.NAMES.all().forEach(store -> topics.add(topic(changelog(store), partitions, replicas, compacted)));
        return topics;
    }

    private static NewTopic topic(String name, int partitions, short replicas, Map<String, String> own) {
        Map<String, String> settings = new HashMap<>(own);
        settings.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, String.valueOf(Math.min(replicas, 2)));
        settings.put(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
        settings.put(TopicConfig.SEGMENT_BYTES_CONFIG, SEGMENT_BYTES);
        settings.put(TopicConfig.SEGMENT_MS_CONFIG, HOUR_MS);
        return new NewTopic(name, partitions, replicas).configs(settings);
    }

    private void create(Set<String> existing, List<NewTopic> topics) {
        List<NewTopic> missing = topics.stream()
                .filter(topic -> !existing.contains(topic.name()))
                .toList();
        if (missing.isEmpty()) {
            return;
        }
        for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
            try {
                get(created);
            } catch (ClusterException e) {
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    // A broker learns of a new topic a moment after the controller has made it.
    private TopicDescription describe(String topic) {
        Deadline deadline = Deadlines.after(Duration.ofSeconds(15));
        while (true) {
            try {
                return get(requireNonNull(
                        admin.describeTopics(List.of(topic)).topicNameValues().get(topic)));
            } catch (ClusterException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException) || Deadlines.hasPassed(deadline)) {
                    throw e;
                }
                LockSupport.parkNanos(MILLISECONDS.toNanos(20));
            }
        }
    }

    private <T> T get(KafkaFuture<T> future) {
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
            throw new ClusterException("Kafka at " + kafka + " refuses Jeton: " + cause.getMessage(), cause);
        }
    }
}
