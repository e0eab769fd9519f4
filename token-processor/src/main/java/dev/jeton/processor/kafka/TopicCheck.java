package dev.jeton.processor.kafka;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RetriableException;

/**
 * Compares an existing topic with the one that Jeton would have created. A managed Kafka may not show every setting.
 */
record TopicCheck(TopicSpec wanted, TopicDescription actual, Config config) {
    static TopicCheck of(TopicSpec wanted, Cluster cluster) {
        return new TopicCheck(wanted, cluster.describe(wanted.name()), configOf(wanted.name(), cluster));
    }

    private static Config configOf(String topic, Cluster cluster) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try {
            return cluster.onceKnown(
                    topic,
                    () -> requireNonNull(cluster.admin()
                            .describeConfigs(List.of(resource))
                            .values()
                            .get(resource)));
        } catch (ClusterException e) {
            if (e.getCause() instanceof ApiException && !(e.getCause() instanceof RetriableException)) {
                return new Config(List.of());
            }
            throw e;
        }
    }

    /** Refuses settings under which Kafka would, in its normal running, discard what Jeton needs. */
    void requireUsable() {
        if (actual.partitions().size() != wanted.partitions()) {
            throw new ClusterException(
                    "The topic " + wanted.name() + " has " + actual.partitions().size()
                            + " partitions and must have " + wanted.partitions()
                            + "; Jeton's topics cannot be resized in place, so import an export into an empty Kafka.");
        }
        new TreeMap<>(wanted.essential())
                .forEach((name, needed) -> value(name)
                        .filter(value -> !suffices(name, value, needed))
                        .ifPresent(value -> {
                            throw new ClusterException("The topic " + wanted.name() + " has " + name + "=" + value
                                    + ", under which Kafka would discard records that Jeton needs; set it to " + needed
                                    + ".");
                        }));
    }

    /** Settings under which a broker's failure could lose an acknowledged write, and essential ones that are hidden. */
    List<String> risks(int brokers) {
        List<String> risks = new ArrayList<>();
        int replicas = actual.partitions().get(0).replicas().size();
        if (replicas < Math.min(brokers, 3)) {
            risks.add(risk(
                    "replication.factor=" + replicas + " on a cluster of " + brokers,
                    "Add replicas with kafka-reassign-partitions"));
        }
        if (replicas > 1 && value(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG).equals(Optional.of("1"))) {
            risks.add(risk(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG + "=1", "Set it to 2"));
        }
        if (value(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG)
                .map(Boolean::parseBoolean)
                .orElse(false)) {
            risks.add(risk(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG + "=true", "Set it to false"));
        }
        Map<String, String> hidden = new TreeMap<>(wanted.essential());
        hidden.keySet().removeIf(name -> value(name).isPresent());
        if (!hidden.isEmpty()) {
            risks.add("Kafka does not show whether the topic " + wanted.name() + " has " + hidden
                    + ". Make sure that it does.");
        }
        return risks;
    }

    /** The settings about timestamps that it does not have yet. */
    Map<String, String> missingTimestampSettings() {
        Map<String, String> missing = wanted.timestampSettings();
        missing.entrySet().removeIf(setting -> value(setting.getKey()).equals(Optional.of(setting.getValue())));
        return missing;
    }

    private static boolean suffices(String name, String value, String needed) {
        return name.equals(TopicConfig.DELETE_RETENTION_MS_CONFIG)
                ? Long.parseLong(value) >= Long.parseLong(needed)
                : value.equals(needed);
    }

    private String risk(String setting, String remedy) {
        return "The topic " + wanted.name() + " has " + setting + ", so a broker's failure could lose a revocation. "
                + remedy + ".";
    }

    private Optional<String> value(String name) {
        return Optional.ofNullable(config.get(name)).map(ConfigEntry::value).filter(value -> !value.isBlank());
    }
}
