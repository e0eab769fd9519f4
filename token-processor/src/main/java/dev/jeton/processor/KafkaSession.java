package dev.jeton.processor;

import dev.jeton.processor.kafka.Appender;
import dev.jeton.processor.kafka.CompactedTopic;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.schemas.Topics;
import dev.jeton.state.query.SharedTopic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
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
        CompactedTopic topic = new CompactedTopic(Topics.KEYS, kafka, appender, admin);
        topics.add(topic);
        return topic;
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
