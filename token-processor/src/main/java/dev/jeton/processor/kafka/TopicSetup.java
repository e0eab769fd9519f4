package dev.jeton.processor.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.schemas.Topics;
import dev.jeton.state.query.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates a new region's topics to suit the cluster, and checks those of a region that exists. One thread calls it, and
 * every method blocks.
 */
public final class TopicSetup {
    /** The Streams application id, which names the consumer group and prefixes the changelogs. */
    public static final String APPLICATION_ID = "jeton";

    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
    private static final int MAX_REPLICAS = 3;

    /** What a region has: the log's number of partitions, and whether there is a topic for clients. */
    public record Ensured(int partitions, boolean hasRegistry) {}

    private final Cluster cluster;
    private final int brokers;
    private final short replicas;

    /** {@code replicationFactor} is for new topics. Without one, the number of brokers decides. */
    public TopicSetup(Cluster cluster, OptionalInt replicationFactor) {
        this.cluster = cluster;
        this.brokers = cluster.brokers();
        this.replicas = (short) replicationFactor.orElse(Math.min(brokers, MAX_REPLICAS));
    }

    /** The error for a region that has lost a topic. {@code what} says how, as in "has been deleted". */
    public static ClusterException lost(String topic, String what) {
        return new ClusterException(describeLoss(topic, what));
    }

    static String describeLoss(String topic, String what) {
        return "The topic " + topic + " " + what + ", so "
                + (topic.equals(Topics.CLIENTS) ? "clients" : "tokens or revocations")
                + " are missing; stop every node and run 'jeton repair'.";
    }

    /**
     * Refuses a region that has lost one of the topics with its state. Creates nothing.
     *
     * @return whether there is a region here
     */
    public boolean requireWholeOrNew() {
        // A region's first node creates all topics, then writes the keys, and then the rest. Looking in the reverse of
        // that order never takes a region that is being created for one that is damaged.
        if (!cluster.hasRecords(Topics.KEYS)) {
            boolean used = TopicSpec.STATE.stream().anyMatch(cluster::hasRecords);
            if (used && !cluster.hasRecords(Topics.KEYS)) {
                throw lost(Topics.KEYS, "is gone or empty");
            }
            return used;
        }
        // A missing topic gets a moment to appear, since this broker may be behind the one that created it.
        Deadline deadline = Deadlines.after(Duration.ofSeconds(2));
        while (true) {
            Set<String> existing = cluster.topics();
            Optional<String> missing = TopicSpec.STATE.stream()
                    .filter(topic -> !existing.contains(topic))
                    .findFirst();
            if (missing.isEmpty()) {
                return true;
            }
            if (Deadlines.hasPassed(deadline)) {
                throw lost(missing.get(), "has been deleted");
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(100));
        }
    }

    /**
     * Creates what is missing, and checks the rest. Several nodes may do so at once.
     *
     * @param partitions for a new log; after that the log's own count holds
     * @param embedded whether this is the embedded broker. It changes no topic that exists
     */
    public Ensured ensure(int partitions, boolean embedded) {
        Set<String> existing = cluster.topics();
        if (!existing.contains(Topics.LOG)) {
            create(List.of(TopicSpec.log(partitions)));
        }
        int actual = cluster.describe(Topics.LOG).partitions().size();
        List<TopicSpec> topics = new ArrayList<>(TopicSpec.all(actual));
        create(topics.stream()
                .filter(topic -> !topic.name().equals(Topics.LOG) && !existing.contains(topic.name()))
                .map(topic -> embedded ? topic.embedded() : topic)
                .toList());
        boolean hasRegistry = existing.contains(Topics.CLIENTS) || createRegistry();
        if (hasRegistry) {
            topics.add(TopicSpec.clients());
        }
        List<TopicCheck> checks =
                topics.stream().map(topic -> TopicCheck.of(topic, cluster)).toList();
        checks.forEach(TopicCheck::requireUsable);
        checks.forEach(check -> check.risks(brokers).forEach(risk -> LOG.warn("{}", risk)));
        useBrokerTime(checks);
        return new Ensured(actual, hasRegistry);
    }

    /** Creates the outbox if it is missing. A region has none until it has a receiver. */
    public void ensureOutbox() {
        TopicSpec outbox = TopicSpec.compacted(Topics.OUTBOX, 1);
        if (!cluster.topics().contains(outbox.name())) {
            create(List.of(outbox));
        }
        TopicCheck.of(outbox, cluster).requireUsable();
    }

    /** Creates the topic of events in JSON if it is missing, like that of the events. */
    public void ensureJsonEvents(int partitions, boolean embedded) {
        TopicSpec events = embedded ? TopicSpec.events(partitions).embedded() : TopicSpec.events(partitions);
        if (!cluster.topics().contains(Topics.JSON_EVENTS)) {
            create(List.of(new TopicSpec(Topics.JSON_EVENTS, partitions, events.essential(), events.preferred())));
        }
    }

    // Release one needed the right to create topics only at its first start, and an upgrade must not stop on that.
    private boolean createRegistry() {
        try {
            create(List.of(TopicSpec.clients()));
            return true;
        } catch (ClusterException e) {
            if (!(e.getCause() instanceof AuthorizationException)) {
                throw e;
            }
            LOG.warn(
                    "Jeton has no right to create the topic {}, so it has only the clients of its configuration. Grant that right, and restart it.",
                    Topics.CLIENTS);
            return false;
        }
    }

    private void create(List<TopicSpec> topics) {
        if (topics.isEmpty()) {
            return;
        }
        Map<String, KafkaFuture<Void>> created = cluster.admin()
                .createTopics(topics.stream()
                        .map(topic -> newTopic(topic, topic.settings(replicas)))
                        .toList())
                .values();
        for (TopicSpec topic : topics) {
            if (!isCreated(requireNonNull(created.get(topic.name())))) {
                createWithWhatIsAllowed(topic);
            }
        }
    }

    // Creates a topic with as many of its settings as Kafka accepts. Kafka's error does not name the refused setting in
    // a way that a program could read, so each is tried in a dry run.
    private void createWithWhatIsAllowed(TopicSpec topic) {
        Map<String, String> wanted = topic.settings(replicas);
        Map<String, String> allowed = new TreeMap<>(Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG, requireNonNull(wanted.get(TopicConfig.CLEANUP_POLICY_CONFIG))));
        wanted.forEach((name, value) -> {
            Map<String, String> more = new TreeMap<>(allowed);
            more.put(name, value);
            if (isCreated(tryCreating(topic, more, true))) {
                allowed.put(name, value);
            }
        });
        if (!isCreated(tryCreating(topic, allowed, false))) {
            // Trying again throws with Kafka's own reason.
            cluster.get(tryCreating(topic, allowed, false));
        }
        wanted.keySet().removeAll(allowed.keySet());
        LOG.warn(
                "Kafka refuses the settings {} for the topic {}, which has the broker's own instead.",
                wanted,
                topic.name());
    }

    private KafkaFuture<Void> tryCreating(TopicSpec topic, Map<String, String> settings, boolean dryRun) {
        return cluster.admin()
                .createTopics(List.of(newTopic(topic, settings)), new CreateTopicsOptions().validateOnly(dryRun))
                .all();
    }

    private NewTopic newTopic(TopicSpec topic, Map<String, String> settings) {
        return new NewTopic(topic.name(), topic.partitions(), replicas).configs(settings);
    }

    /** False if Kafka objects to a setting. */
    private boolean isCreated(KafkaFuture<Void> creation) {
        try {
            cluster.get(creation);
            return true;
        } catch (ClusterException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            // The class must match exactly, since the subclasses include failed authentication and too many replicas.
            if (Set.of(
                            PolicyViolationException.class,
                            InvalidConfigurationException.class,
                            InvalidRequestException.class)
                    .contains(cause.getClass())) {
                return false;
            }
            if (cause instanceof TopicExistsException) {
                return true;
            }
            throw e;
        }
    }

    // Switches the first release's topics from the sender's timestamps to the broker's, against which the sweep checks
    // its clock.
    private void useBrokerTime(List<TopicCheck> checks) {
        Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
        checks.forEach(check -> check.missingTimestampSettings()
                .forEach((name, value) -> changes.computeIfAbsent(
                                new ConfigResource(
                                        ConfigResource.Type.TOPIC,
                                        check.wanted().name()),
                                topic -> new ArrayList<>())
                        .add(new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET))));
        try {
            if (!changes.isEmpty()) {
                cluster.get(cluster.admin().incrementalAlterConfigs(changes).all());
            }
        } catch (ClusterException refused) {
            LOG.warn(
                    "Kafka does not let Jeton change its topics' settings. Until you set {}, it cannot hold its clock against the broker's.",
                    checks.stream()
                            .filter(check -> !check.missingTimestampSettings().isEmpty())
                            .map(check -> check.missingTimestampSettings() + " on "
                                    + check.wanted().name())
                            .collect(Collectors.joining(", ")));
        }
    }
}
