package dev.jeton.processor;

import dev.jeton.processor.clock.BrokerClock;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.feed.EventReader;
import dev.jeton.processor.kafka.AbsentTopic;
import dev.jeton.processor.kafka.Appender;
import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.CompactedTopic;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.region.MirroredTopics;
import dev.jeton.schemas.Topics;
import dev.jeton.state.query.EventLog;
import dev.jeton.state.query.SharedTopic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;

/** The Kafka connection of an operator's command, to a region that exists. It creates no topics. One thread uses it. */
public final class KafkaSession implements AutoCloseable {
    private final KafkaAccess kafka;
    private final Admin admin;
    private final Cluster cluster;
    private final Appender appender;
    private final List<CompactedTopic> topics = new ArrayList<>();

    public KafkaSession(KafkaAccess kafka) {
        this.kafka = kafka;
        admin = kafka.admin();
        cluster = new Cluster(admin, kafka);
        appender = new Appender(kafka, new BrokerClock(SteadyClock.SYSTEM));
    }

    public SharedTopic keysTopic() {
        cluster.requireRegion();
        appender.prepare(Topics.KEYS);
        return open(Topics.KEYS);
    }

    /** Empty in a region where only release one has run. */
    public SharedTopic clientsTopic() {
        return cluster.topics().contains(Topics.CLIENTS) ? open(Topics.CLIENTS) : new AbsentTopic(Topics.CLIENTS);
    }

    private SharedTopic open(String name) {
        CompactedTopic topic = new CompactedTopic(name, kafka, appender, admin);
        topics.add(topic);
        return topic;
    }

    public EventLog eventLog() {
        cluster.requireRegion();
        return new EventReader(kafka);
    }

    /** Reads the keys that other regions have mirrored here so far. */
    public Map<String, SharedTopic> mirroredKeys() {
        return MirroredTopics.regionsIn(admin).stream()
                .collect(Collectors.toMap(region -> region, region -> open(Topics.mirrored(region, Topics.KEYS))));
    }

    public int brokers() {
        return cluster.brokers();
    }

    public Cluster cluster() {
        return cluster;
    }

    public RegionRepair repair(int partitions) {
        return new RegionRepair(cluster, appender, partitions);
    }

    public boolean hasRegion() {
        return cluster.hasRegion();
    }

    public boolean hasRunningProcessors() {
        return cluster.hasRunningProcessors();
    }

    @Override
    public void close() {
        topics.forEach(CompactedTopic::close);
        appender.close();
        admin.close(Duration.ZERO);
    }
}
