package dev.jeton.system.support;

import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A test's own way into a broker. */
public record Kafka(Map<String, Object> settings) {
    /** Through the file that the embedded broker's owner has. */
    public static Kafka of(Node node) {
        Properties properties = new Properties();
        try (Reader in = Files.newBufferedReader(node.dataDir().resolve("kafka-client.properties"))) {
            properties.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Kafka(
                properties.stringPropertyNames().stream().collect(Collectors.toMap(name -> name, properties::get)));
    }

    public static Kafka at(String servers) {
        return new Kafka(Map.of("bootstrap.servers", servers));
    }

    public Kafka with(String name, Object value) {
        Map<String, Object> more = new HashMap<>(settings);
        more.put(name, value);
        return new Kafka(more);
    }

    public Admin admin() {
        return Admin.create(settings);
    }

    public long write(String topic, int partition, byte[] value) throws Exception {
        try (Producer<byte[], byte[]> producer =
                new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
            return producer.send(new ProducerRecord<>(topic, partition, null, value))
                    .get()
                    .offset();
        }
    }

    /** Every committed record that the topic has now. */
    public List<ConsumerRecord<byte[], byte[]>> read(String topic) {
        try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(
                with("isolation.level", "read_committed").with("fetch.max.wait.ms", 20).settings,
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                    .map(info -> new TopicPartition(topic, info.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
            return records;
        }
    }

    /** What a processor would hold after restoring this changelog. */
    public Map<ByteBuffer, byte[]> fold(String topic) {
        Map<ByteBuffer, byte[]> state = new HashMap<>();
        read(topic).forEach(record -> state.compute(ByteBuffer.wrap(record.key()), (key, old) -> record.value()));
        return state;
    }
}
