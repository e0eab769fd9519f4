package dev.jeton.processor.stream;

import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSetup;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.UsePartitionTimeOnInvalidTimestamp;

/**
 * The Streams configuration of one processor.
 *
 * @param alone whether this is the only processor that there can be, as with the embedded broker
 */
public record StreamSettings(Path stateDir, int standbys, boolean alone) {
    Properties toProperties(KafkaAccess kafka, int partitions) {
        Map<String, Object> own = new HashMap<>();
        own.put(StreamsConfig.APPLICATION_ID_CONFIG, TopicSetup.APPLICATION_ID);
        own.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
        own.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, threads(partitions));
        own.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RocksDbTuning.class);
        own.put(RocksDbTuning.PARTITIONS_CONFIG, partitions);
        // The three stores and the events move together, a zombie is fenced, and a crash does not wipe RocksDB.
        own.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        own.put("enable.transactional.statestores", true);
        // Callers do not wait for a commit. Only readers of the events do.
        own.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 200);
        own.put(StreamsConfig.POLL_MS_CONFIG, 50);
        own.put(StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, UsePartitionTimeOnInvalidTimestamp.class);

        own.put(StreamsConfig.producerPrefix(ProducerConfig.BATCH_SIZE_CONFIG), 256 << 10);
        own.put(StreamsConfig.producerPrefix(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION), 1);
        // These hold up a successor only where no peer evicts the owner, as when that is cut off from Kafka alone.
        own.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG), 6_000);
        own.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG), alone ? 1_900 : 100);
        own.put(StreamsConfig.producerPrefix(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG), alone ? 10_000 : 6_000);
        if (alone) {
            // Takes its old place at once after a crash, instead of waiting out its own session.
            own.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG), "embedded");
        } else {
            own.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, standbys);
            // A new node warms all of its share at once, and takes it over at the next probe.
            own.put(StreamsConfig.MAX_WARMUP_REPLICAS_CONFIG, partitions);
            own.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
        }
        Properties properties = new Properties();
        properties.putAll(kafka.with(own));
        return properties;
    }

    private static int threads(int partitions) {
        return Math.max(1, Math.min(partitions, Runtime.getRuntime().availableProcessors() / 2));
    }
}
