package dev.jeton.system.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.processor.stream.LogTrimmer;
import dev.jeton.schemas.Topics;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Shared;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

class LogTrimmingTest {
    private Cluster cluster;

    @Test
    void onlyAppliedRecordsGoAndOnlyWhenTheyAreOldOrTooMany() {
        try (Broker broker = Broker.lone(Shared.folder("trimming"), Product.SHORT_LIVED)
                        .start()
                        .awaitReady();
                Admin admin = new KafkaAccess(broker.address(), Map.of()).admin()) {
            cluster = new Cluster(admin, new KafkaAccess(broker.address(), Map.of()));
            writeLogOf(100);
            Clock now = Clock.systemUTC();

            assertThat(startAfter(new LogTrimmer(cluster, now, Long.MAX_VALUE), 50))
                    .as("recent")
                    .isZero();
            assertThat(startAfter(new LogTrimmer(cluster, now, 50), 50))
                    .as("at the bound")
                    .isZero();
            assertThat(startAfter(new LogTrimmer(cluster, now, 20), 50))
                    .as("too many")
                    .isEqualTo(30);
            Clock later = Clock.offset(now, Duration.ofHours(2));
            assertThat(startAfter(new LogTrimmer(cluster, later, 20), 60))
                    .as("old")
                    .isEqualTo(60);
        }
    }

    private void writeLogOf(int records) {
        cluster.get(cluster.admin()
                .createTopics(List.of(new NewTopic(Topics.LOG, 1, (short) 1)))
                .all());
        try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                cluster.kafka().with(Map.of()), new ByteArraySerializer(), new ByteArraySerializer())) {
            for (int i = 0; i < records; i++) {
                var unused = producer.send(new ProducerRecord<>(Topics.LOG, new byte[1]));
            }
        }
    }

    /** The log's first offset, once the trimmer has seen this many records applied, and then one more. */
    private long startAfter(LogTrimmer trimmer, long applied) {
        for (long offset : List.of(applied, applied + 1)) {
            cluster.get(cluster.admin()
                    .alterConsumerGroupOffsets(
                            TopicSetup.APPLICATION_ID,
                            Map.of(new TopicPartition(Topics.LOG, 0), new OffsetAndMetadata(offset)))
                    .all());
            trimmer.run();
        }
        return cluster.offsets(Topics.LOG, OffsetSpec.earliest()).get(0);
    }
}
