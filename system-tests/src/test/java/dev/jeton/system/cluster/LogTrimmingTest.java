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
            Clock now = Clock.systemUTC();
            writeLogOf(20, 80, now);
            LogTrimmer ahead = new LogTrimmer(cluster, Clock.offset(now, Duration.ofDays(1)), Long.MAX_VALUE);

            assertThat(startAfter(ahead, 10)).as("by a wrong clock").isZero();
            assertThat(startAfter(new LogTrimmer(cluster, now, Long.MAX_VALUE), 10))
                    .as("old and applied")
                    .isEqualTo(10);
            assertThat(startAfter(new LogTrimmer(cluster, now, Long.MAX_VALUE), 50))
                    .as("old")
                    .isEqualTo(20);
            assertThat(startAfter(new LogTrimmer(cluster, now, 20), 50))
                    .as("too many")
                    .isEqualTo(30);
            assertThat(startAfter(new LogTrimmer(cluster, now, 20), 55))
                    .as("too many again")
                    .isEqualTo(35);
        }
    }

    private void writeLogOf(int old, int recent, Clock clock) {
        cluster.get(cluster.admin()
                .createTopics(List.of(new NewTopic(Topics.LOG, 1, (short) 1)))
                .all());
        try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                cluster.kafka().with(Map.of()), new ByteArraySerializer(), new ByteArraySerializer())) {
            for (int i = 0; i < old + recent; i++) {
                long timeMs = clock.millis() - (i < old ? Duration.ofHours(2).toMillis() : 0);
                var unused = producer.send(new ProducerRecord<>(Topics.LOG, 0, timeMs, null, new byte[1]));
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
