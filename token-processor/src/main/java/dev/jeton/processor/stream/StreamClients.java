package dev.jeton.processor.stream;

import static java.util.Objects.requireNonNull;

import dev.jeton.processor.commit.StampingProducer;
import dev.jeton.processor.owner.IdleBackoff;
import dev.jeton.processor.owner.IdlePace;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the stream threads' Kafka clients. A thread's transactional id is also its static id in the group, so that a peer who knows
 * the one can fence the producer and remove the member. Streams makes one thread at a time, and its producer before its consumer.
 */
final class StreamClients extends DefaultKafkaClientSupplier {
    private final IdleBackoff backoff;
    private final IdlePace pace;
    private volatile @Nullable String latestId;

    StreamClients(IdleBackoff backoff, IdlePace pace) {
        this.pace = pace;
        this.backoff = backoff;
    }

    /** What all of those ids start with. It is kept in the state folder. */
    String process() {
        String id = requireNonNull(latestId);
        return id.substring(0, id.lastIndexOf('-') + 1);
    }

    @Override
    public StampingProducer getProducer(Map<String, Object> settings) {
        latestId = String.valueOf(settings.get(ProducerConfig.TRANSACTIONAL_ID_CONFIG));
        return new StampingProducer(settings);
    }

    @Override
    public IdleBackoffConsumer getConsumer(Map<String, Object> settings) {
        Map<String, Object> withId = new HashMap<>(settings);
        withId.putIfAbsent(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, requireNonNull(latestId));
        return new IdleBackoffConsumer(withId, backoff, pace);
    }
}
