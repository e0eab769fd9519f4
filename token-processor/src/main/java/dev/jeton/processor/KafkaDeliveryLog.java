package dev.jeton.processor;

import dev.jeton.processor.feed.EventWorker;
import dev.jeton.processor.kafka.Appender;
import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.CompactedTopic;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.schemas.Topics;
import dev.jeton.state.query.DeliveryLog;
import dev.jeton.state.query.SharedTopic;
import java.time.Clock;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The {@link DeliveryLog} of a region. What it opens goes to {@code closers}. */
record KafkaDeliveryLog(
        NodeSettings settings, Cluster cluster, Appender appender, Clock clock, Consumer<Runnable> closers)
        implements DeliveryLog {
    @Override
    public SharedTopic openOutbox() {
        new TopicSetup(cluster, settings.replicationFactor()).ensureOutbox();
        appender.prepare(Topics.OUTBOX);
        CompactedTopic topic = new CompactedTopic(Topics.OUTBOX, settings.kafka(), appender, cluster.admin());
        closers.accept(topic::close);
        return topic;
    }

    @Override
    public void share(Worker worker, Supplier<Set<String>> otherRegions) {
        EventWorker reader = new EventWorker(settings.kafka(), settings.alone(), worker, otherRegions, clock);
        closers.accept(reader::close);
        reader.start();
    }
}
