package dev.jeton.processor.kafka;

import dev.jeton.schemas.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartitionInfo;

/**
 * What is wrong with a region's topics, as sentences that say what to do. Taking it changes nothing.
 *
 * @param faults those that stop a node or a partition
 * @param risks those that a further failure would turn into a loss
 */
public record TopicAudit(List<String> faults, List<String> risks) {
    /** Blocks. {@code recorded} are the ids of the topics that the region's state was written to. */
    public static TopicAudit of(Cluster cluster, int partitions, Map<String, String> recorded) {
        TopicAudit audit = new TopicAudit(new ArrayList<>(), new ArrayList<>());
        List<TopicSpec> topics = new ArrayList<>(TopicSpec.all(partitions));
        if (recorded.containsKey(Topics.CLIENTS)) {
            topics.add(TopicSpec.clients());
        }
        Map<String, String> ids =
                cluster.idsOf(topics.stream().map(TopicSpec::name).toList());
        int brokers = cluster.brokers();
        for (TopicSpec topic : topics) {
            String name = topic.name();
            String id = ids.get(name);
            boolean hasState = !name.equals(Topics.EVENTS) && !name.equals(Topics.OWNERS);
            if (id == null) {
                audit.faults.add(
                        hasState
                                ? TopicSetup.describeLoss(name, "has been deleted")
                                : "The topic " + name + " is missing; restart a node, which creates it.");
            } else if (hasState && !id.equals(recorded.getOrDefault(name, id))) {
                audit.faults.add(TopicSetup.describeLoss(name, "has been replaced"));
            } else {
                audit.examine(TopicCheck.of(topic, cluster), brokers);
            }
        }
        return audit;
    }

    private void examine(TopicCheck check, int brokers) {
        try {
            check.requireUsable();
        } catch (ClusterException unusable) {
            faults.add(String.valueOf(unusable.getMessage()));
        }
        risks.addAll(check.risks(brokers));
        String name = check.wanted().name();
        List<TopicPartitionInfo> partitions = check.actual().partitions();
        if (partitions.stream()
                .anyMatch(partition ->
                        partition.leader() == null || partition.leader().isEmpty())) {
            faults.add("The topic " + name + " has a partition without a leader; start the brokers that hold it.");
        } else if (partitions.stream()
                .anyMatch(partition ->
                        partition.isr().size() < partition.replicas().size())) {
            risks.add("The topic " + name
                    + " has a replica that is not in sync; look for a broker that is down or slow.");
        }
    }
}
