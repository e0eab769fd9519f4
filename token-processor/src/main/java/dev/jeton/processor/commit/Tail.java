package dev.jeton.processor.commit;

import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The end of one output partition.
 *
 * @param aborted the records after the last committed one
 */
record Tail(
        String topic,
        Optional<ConsumerRecord<byte[], byte[]>> lastCommitted,
        List<ConsumerRecord<byte[], byte[]>> aborted) {}
