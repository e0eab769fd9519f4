package dev.jeton.processor;

import dev.jeton.processor.feed.EventReader;
import dev.jeton.processor.kafka.Appender;
import dev.jeton.processor.kafka.CompactedTopic;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSetup;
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

/** An operator's tool's connection to a region that exists. It creates nothing. */
public final class KafkaSession implements AutoCloseable {
    private final KafkaAccess kafka;
    private final Admin admin;
    private final Appender appender;
    private final List<CompactedTopic> topics = new ArrayList<>();

    public KafkaSession(KafkaAccess kafka) {
        this.kafka = kafka;
        admin = kafka.admin();
        appender = new Appender(kafka);
    }

    public SharedTopic keysTopic() {
        new TopicSetup(admin, kafka).requireExisting();
        appender.prepare(Topics.KEYS);
        CompactedTopic topic = new CompactedTopic(Topics.KEYS, kafka, appender, admin);
        topics.add(topic);
        return topic;
    }

    public EventLog eventLog() {
        new TopicSetup(admin, kafka).requireExisting();
        return new EventReader(kafka);
    }

    /** Reads the keys that other regions have mirrored here so far. */
    public Map<String, SharedTopic> mirroredKeys() {
        return MirroredTopics.regionsIn(admin).stream().collect(Collectors.toMap(region -> region, region -> {
            CompactedTopic topic = new CompactedTopic(Topics.mirrored(region, Topics.KEYS), kafka, appender, admin);
            topics.add(topic);
            return topic;
        }));
    }

    public int brokers() {
        return new TopicSetup(admin, kafka).brokers();
    }

    public boolean hasRegion() {
        return new TopicSetup(admin, kafka).exists();
    }

    public boolean hasRunningProcessors() {
        return new TopicSetup(admin, kafka).hasRunningProcessors();
    }

    @Override
    public void close() {
        topics.forEach(CompactedTopic::close);
        appender.close();
        admin.close(Duration.ZERO);
    }
}
