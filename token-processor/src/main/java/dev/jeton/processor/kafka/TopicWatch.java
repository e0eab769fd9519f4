package dev.jeton.processor.kafka;

import java.util.Map;
import java.util.function.Consumer;

/**
 * Notices that a topic with the region's state is deleted while this node runs. Streams, or a broker that creates
 * topics by itself, would make it anew and empty. Thread-safe.
 */
public final class TopicWatch {
    /** A broker that has just started may not list a topic for a moment. */
    private static final int ABSENCES_BEFORE_LOSS = 3;

    private final Cluster cluster;
    private final Map<String, String> ids;
    private final Consumer<String> onLoss;
    private int absences;

    /** {@code ids} are the topics as they must stay. {@code onLoss} gets a sentence for the operator. */
    public TopicWatch(Cluster cluster, Map<String, String> ids, Consumer<String> onLoss) {
        this.cluster = cluster;
        this.ids = ids;
        this.onLoss = onLoss;
    }

    /** Whether Kafka says, now, that the topics are the same. False also if it cannot be asked. Blocks. */
    public boolean areUnchanged() {
        try {
            return judge(cluster.idsOf(ids.keySet()));
        } catch (ClusterException unreachable) {
            return false;
        }
    }

    /** Reports a loss that the caller has found, which stops the node. */
    public void report(String topic, String what) {
        onLoss.accept(TopicSetup.describeLoss(topic, what));
    }

    private synchronized boolean judge(Map<String, String> actual) {
        absences = actual.size() < ids.size() ? absences + 1 : 0;
        ids.forEach((topic, id) -> {
            if (actual.containsKey(topic) ? !id.equals(actual.get(topic)) : absences >= ABSENCES_BEFORE_LOSS) {
                report(topic, "has been deleted");
            }
        });
        return actual.equals(ids);
    }
}
