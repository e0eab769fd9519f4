package dev.jeton.processor.kafka;

import dev.jeton.schemas.Topics;
import dev.jeton.state.store.Stores;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;

/**
 * One of Jeton's topics, as it should be.
 *
 * @param essential without these, Kafka would in its normal running discard what Jeton needs
 * @param preferred the rest, which a managed Kafka may refuse
 */
public record TopicSpec(String name, int partitions, Map<String, String> essential, Map<String, String> preferred) {
    /** A changelog keeps a deletion this long, so a state folder must not be used after a longer absence. */
    public static final Duration TOMBSTONE_RETENTION = Duration.ofHours(24);

    public static final Stores<String> CHANGELOGS =
            Stores.NAMES.map(store -> TopicSetup.APPLICATION_ID + "-" + store + "-changelog");

    /** The topics that cannot be made anew without losing tokens or revocations. {@code jeton.keys} records their ids. */
    public static final List<String> STATE =
            Stream.concat(Stream.of(Topics.LOG), CHANGELOGS.all().stream()).toList();

    /** The topics that a task writes in one transaction: its stores' changelogs, and the events. */
    public static final List<String> OUTPUTS =
            Stream.concat(CHANGELOGS.all().stream(), Stream.of(Topics.EVENTS)).toList();

    private static final long EMBEDDED_EVENT_BYTES = 4L << 30;

    static final String APPEND_TIME = "LogAppendTime";

    private static final String HOUR_MS = String.valueOf(Duration.ofHours(1).toMillis());

    /** The partitions of a topic that has {@code count} of them, in order. */
    public static List<TopicPartition> partitionsOf(String topic, int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> new TopicPartition(topic, number))
                .toList();
    }

    static List<TopicSpec> all(int partitions) {
        List<TopicSpec> topics = new ArrayList<>(
                List.of(log(partitions), events(partitions), compacted(Topics.KEYS, 1), compacted(Topics.OWNERS, 1)));
        CHANGELOGS.all().forEach(changelog -> topics.add(compacted(changelog, partitions)));
        return topics;
    }

    // Records leave the log when they have been applied, never because they are old.
    static TopicSpec log(int partitions) {
        return new TopicSpec(
                Topics.LOG,
                partitions,
                Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE,
                        TopicConfig.RETENTION_MS_CONFIG, "-1",
                        TopicConfig.RETENTION_BYTES_CONFIG, "-1"),
                Map.of(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, APPEND_TIME));
    }

    // An event has its fact's time, which a broker with another clock must not refuse.
    static TopicSpec events(int partitions) {
        return new TopicSpec(
                Topics.EVENTS,
                partitions,
                Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE),
                Map.of(
                        TopicConfig.RETENTION_MS_CONFIG,
                                String.valueOf(Duration.ofDays(7).toMillis()),
                        TopicConfig.MESSAGE_TIMESTAMP_AFTER_MAX_MS_CONFIG, String.valueOf(Long.MAX_VALUE)));
    }

    /** The same topic on the embedded broker, whose one disk the events would otherwise fill. */
    TopicSpec embedded() {
        if (!name.equals(Topics.EVENTS)) {
            return this;
        }
        Map<String, String> bounded = new TreeMap<>(preferred);
        bounded.put(TopicConfig.RETENTION_BYTES_CONFIG, String.valueOf(EMBEDDED_EVENT_BYTES / partitions));
        return new TopicSpec(name, partitions, essential, bounded);
    }

    /** Not among {@link #all}, since a region from release one may have no right to create it. */
    static TopicSpec clients() {
        return compacted(Topics.CLIENTS, 1);
    }

    static TopicSpec compacted(String name, int partitions) {
        return new TopicSpec(
                name,
                partitions,
                Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG,
                        TopicConfig.CLEANUP_POLICY_COMPACT,
                        TopicConfig.DELETE_RETENTION_MS_CONFIG,
                        String.valueOf(TOMBSTONE_RETENTION.toMillis())),
                Map.of(
                        TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, HOUR_MS,
                        TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, APPEND_TIME));
    }

    /** Every setting, for a topic with this many replicas. */
    Map<String, String> settings(int replicas) {
        Map<String, String> settings = new TreeMap<>(preferred);
        settings.putAll(essential);
        settings.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, String.valueOf(Math.min(replicas, 2)));
        settings.put(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
        settings.put(TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20));
        settings.put(TopicConfig.SEGMENT_MS_CONFIG, HOUR_MS);
        return settings;
    }

    /** The settings about timestamps, which a topic of release one lacks. */
    Map<String, String> timestampSettings() {
        Map<String, String> settings = new TreeMap<>(preferred);
        settings.keySet().removeIf(key -> !key.startsWith("message.timestamp."));
        return settings;
    }
}
