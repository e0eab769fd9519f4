package dev.jeton.processor.commit;

import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSetup;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Ends a hanging transaction with no more than a processor's rights. It takes over the producer's transactional id, and
 * aborts a new transaction in the same place, whose marker ends both. A thread that still has the id is fenced, and
 * rejoins. / Every method blocks.
 */
final class TransactionCloser {
    private static final int TIME_LIMIT_MS = 5_000;

    /** A compacted topic takes no record without a key. */
    private static final byte[] ANY_KEY = {0};

    private final KafkaAccess kafka;

    TransactionCloser(KafkaAccess kafka) {
        this.kafka = kafka;
    }

    void abortIn(TopicPartition partition, String transactionalId) {
        abort(transactionalId, producer -> {
            var unused = producer.send(new ProducerRecord<>(partition.topic(), partition.partition(), ANY_KEY, null));
            producer.flush();
        });
    }

    void abortOffsets(TopicPartition any, String transactionalId) {
        try (KafkaConsumer<byte[], byte[]> consumer = nonMemberConsumer()) {
            abort(
                    transactionalId,
                    producer -> producer.sendOffsetsToTransaction(
                            Map.of(any, new OffsetAndMetadata(0)), consumer.groupMetadata()));
        }
    }

    /** Whether a transaction holds the processors' offset in any of these partitions. */
    boolean arePending(Set<TopicPartition> partitions) {
        try (KafkaConsumer<byte[], byte[]> consumer = nonMemberConsumer()) {
            consumer.committed(partitions, Duration.ofSeconds(2));
            return false;
        } catch (org.apache.kafka.common.errors.TimeoutException pending) {
            return true;
        }
    }

    private void abort(String transactionalId, Consumer<KafkaProducer<byte[], byte[]>> touch) {
        Map<String, Object> settings = kafka.with(Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId,
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TIME_LIMIT_MS,
                ProducerConfig.MAX_BLOCK_MS_CONFIG, TIME_LIMIT_MS,
                ProducerConfig.LINGER_MS_CONFIG, 0,
                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, TIME_LIMIT_MS,
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, TIME_LIMIT_MS));
        KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
        try {
            producer.initTransactions();
            producer.beginTransaction();
            touch.accept(producer);
            producer.abortTransaction();
        } finally {
            producer.close(Duration.ofMillis(TIME_LIMIT_MS));
        }
    }

    // A consumer that has the processors' group id, for reading its offsets, and never joins the group.
    private KafkaConsumer<byte[], byte[]> nonMemberConsumer() {
        return kafka.reader(Map.of(
                ConsumerConfig.GROUP_ID_CONFIG,
                TopicSetup.APPLICATION_ID,
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                false));
    }
}
