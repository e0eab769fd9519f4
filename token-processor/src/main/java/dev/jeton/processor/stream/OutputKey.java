package dev.jeton.processor.stream;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.processor.StreamPartitioner;

/** The key of an output record, with the partition that it must go to: the one whose log caused it. */
record OutputKey(int partition, ByteString bytes) {
    static final Serializer<OutputKey> SERIALIZER = (topic, key) -> key.bytes().toByteArray();

    @SuppressWarnings("removal") // Deprecated, yet still the interface's one abstract method.
    static final StreamPartitioner<OutputKey, byte[]> PARTITIONER =
            (topic, key, value, partitions) -> Optional.of(Set.of(key.partition()));
}
