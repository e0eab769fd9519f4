package dev.jeton.launcher.mirror;

import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.schemas.Topics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * MirrorMaker's settings for a full mesh. Each region's own events, keys and clients go straight to every other, under the name
 * of their source, which no flow's list of topics matches. So there is no loop, and no copy of a copy.
 */
final class MirrorSettings {
    private MirrorSettings() {}

    /** In the order in which to print them. */
    static Map<String, String> of(
            Map<String, KafkaAccess> regions, Set<String> targets, ToIntFunction<String> replicas) {
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("clusters", String.join(", ", regions.keySet()));
        settings.put(
                "topics",
                Stream.of(Topics.EVENTS, Topics.KEYS, Topics.CLIENTS)
                        .map(topic -> topic.replace(".", "[.]"))
                        .collect(Collectors.joining(", ")));
        settings.put("replication.policy.class", "org.apache.kafka.connect.mirror.DefaultReplicationPolicy");
        settings.put("tasks.max", "1");
        settings.put("refresh.topics.interval.seconds", "5");
        // Jeton has heartbeats of its own, inside each partition, and no consumer group to move.
        settings.put("groups.exclude", ".*");
        settings.put("offset-syncs.topic.location", "target");
        List.of("emit.heartbeats", "heartbeats.replication", "refresh.groups", "sync.topic.acls")
                .forEach(feature -> settings.put(feature + ".enabled", "false"));
        regions.forEach((name, kafka) -> {
            settings.put(name + ".bootstrap.servers", kafka.bootstrapServers());
            new TreeMap<>(kafka.properties()).forEach((key, value) -> settings.putIfAbsent(name + "." + key, value));
            // Copies only committed records, or a fact that was rolled back would count elsewhere.
            settings.put(name + ".consumer.isolation.level", "read_committed");
            settings.put(name + ".producer.linger.ms", "0");
            settings.put(name + ".producer.batch.size", String.valueOf(256 << 10));
            // A heartbeat must not overtake a fact.
            settings.put(name + ".producer.max.in.flight.requests.per.connection", "1");
            settings.put(name + ".producer.acks", "all");
        });
        for (String target : targets) {
            String copies = String.valueOf(replicas.applyAsInt(target));
            for (String topic : List.of("config", "offset", "status")) {
                settings.put(target + "." + topic + ".storage.replication.factor", copies);
            }
            settings.put(target + ".offset.storage.partitions", "1");
            settings.put(target + ".status.storage.partitions", "1");
            settings.put(target + ".offset.flush.interval.ms", "2000");
            // A lost worker's tasks move at once, and not after five minutes.
            settings.put(target + ".scheduled.rebalance.max.delay.ms", "0");
            settings.put(target + ".session.timeout.ms", "6000");
            settings.put(target + ".heartbeat.interval.ms", "1000");
            settings.put(target + ".plugin.discovery", "service_load");
            regions.keySet().stream().filter(source -> !source.equals(target)).forEach(source -> {
                settings.put(source + "->" + target + ".enabled", "true");
                List.of("", "heartbeats.topic.", "checkpoints.topic.", "offset-syncs.topic.")
                        .forEach(topic ->
                                settings.put(source + "->" + target + "." + topic + "replication.factor", copies));
            });
        }
        return settings;
    }
}
