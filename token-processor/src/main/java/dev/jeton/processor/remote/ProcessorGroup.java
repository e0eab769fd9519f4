package dev.jeton.processor.remote;

import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.TopicSetup;
import io.micrometer.core.instrument.Counter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownMemberIdException;

/** The processors' consumer group, with no more than a processor's rights. Thread-safe. */
public record ProcessorGroup(Cluster cluster, Counter evictions) implements PeerWatch.Group {
    @Override
    public Map<Integer, Long> endsOf(String topic, Set<Integer> partitions) {
        Map<TopicPartition, OffsetSpec> asked = partitions.stream()
                .collect(Collectors.toMap(number -> new TopicPartition(topic, number), number -> OffsetSpec.latest()));
        return cluster.get(cluster.admin().listOffsets(asked).all()).entrySet().stream()
                .collect(Collectors.toMap(
                        end -> end.getKey().partition(), end -> end.getValue().offset()));
    }

    @Override
    public boolean evict(String process) {
        String group = TopicSetup.APPLICATION_ID;
        List<Optional<String>> members = cluster.processorIds();
        List<String> ids = members.stream()
                .flatMap(Optional::stream)
                .filter(id -> id.startsWith(process))
                .toList();
        // A member without a static id is of release one. As a successor it would not wait the old lease out.
        if (ids.isEmpty() || members.contains(Optional.<String>empty())) {
            return false;
        }
        // This aborts its open transactions, for which a successor would have to wait.
        cluster.get(cluster.admin().fenceProducers(ids).all());
        RemoveMembersFromConsumerGroupOptions removal = new RemoveMembersFromConsumerGroupOptions(
                ids.stream().map(MemberToRemove::new).toList());
        removal.reason("it has fallen silent");
        try {
            cluster.get(cluster.admin()
                    .removeMembersFromConsumerGroup(group, removal)
                    .all());
        } catch (ClusterException e) {
            if (e.getCause() instanceof UnknownMemberIdException) {
                // Another peer was faster.
                return false;
            }
            throw e;
        }
        evictions.increment();
        return true;
    }
}
