package dev.jeton.processor.kafka;

import dev.jeton.schemas.Topics;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.TopicConfig;

/** Holds a topic that already exists against the one that Jeton would have made. */
record TopicCheck(NewTopic wanted, TopicDescription actual, Config config) {
    /** Refuses settings under which Kafka would, in its normal running, discard what Jeton needs. */
    void requireUsable() {
        if (actual.partitions().size() != wanted.numPartitions()) {
            throw new ClusterException(
                    "The topic " + wanted.name() + " has " + actual.partitions().size()
                            + " partitions and must have " + wanted.numPartitions()
                            + "; Jeton's topics cannot be resized in place.");
        }
        requireAsWanted(TopicConfig.CLEANUP_POLICY_CONFIG);
        if (wanted.name().equals(Topics.LOG)) {
            requireAsWanted(TopicConfig.RETENTION_MS_CONFIG);
            requireAsWanted(TopicConfig.RETENTION_BYTES_CONFIG);
        }
        String tombstones = wanted.configs().get(TopicConfig.DELETE_RETENTION_MS_CONFIG);
        if (tombstones != null && number(TopicConfig.DELETE_RETENTION_MS_CONFIG) < Long.parseLong(tombstones)) {
            requireAsWanted(TopicConfig.DELETE_RETENTION_MS_CONFIG);
        }
    }

    /** Settings under which a broker's failure could lose an acknowledged write. */
    List<String> risks(int brokers) {
        List<String> risks = new ArrayList<>();
        int replicas = actual.partitions().get(0).replicas().size();
        if (replicas < Math.min(brokers, 3)) {
            risks.add(risk("replication.factor=" + replicas + " on a cluster of " + brokers));
        }
        if (replicas > 1 && number(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG) < 2) {
            risks.add(risk(setting(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG)));
        }
        if (Boolean.parseBoolean(value(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG))) {
            risks.add(risk(setting(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG)));
        }
        return risks;
    }

    private void requireAsWanted(String name) {
        String value = wanted.configs().get(name);
        if (!value(name).equals(value)) {
            throw new ClusterException("The topic " + wanted.name() + " has " + setting(name)
                    + ", under which Kafka would discard records that Jeton needs; set it to " + value + ".");
        }
    }

    private String risk(String setting) {
        return "The topic " + wanted.name() + " has " + setting + ", so a broker's failure could lose a revocation.";
    }

    private String setting(String name) {
        return name + "=" + value(name);
    }

    private long number(String name) {
        return Long.parseLong(value(name));
    }

    private String value(String name) {
        return config.get(name).value();
    }
}
