package dev.jeton.system.regions;

import static org.awaitility.Awaitility.await;

import dev.jeton.schemas.events.Event;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Composition;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Operator;
import dev.jeton.system.support.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The two regions of the compose file, with real brokers and the real MirrorMaker. */
final class RegionPair implements AutoCloseable {
    final Path folder = Shared.folder("regions");
    final Composition composition;
    /** The configuration that they have started with. */
    final String config;

    final Node eu;
    final Node us;
    /** Into {@code eu}, and into {@code us}. */
    final List<Child> mirrors = new ArrayList<>();

    RegionPair() throws IOException {
        composition = new Composition("docker-compose.regions.yml", folder).up();
        config = Files.readString(folder.resolve("regions.yaml"));
        eu = composition.running("jeton-eu").get(0);
        us = composition.running("jeton-us").get(0);
        mirrors.addAll(List.of(composition.run("mirror-eu"), composition.run("mirror-us")));
        Stream.of(eu, us).forEach(node -> node.process().awaitOutput("Merging the facts"));
        awaitLink();
    }

    static App app(Node node, Form form) {
        return new App(node, form.realm(), "app");
    }

    static void awaitInactive(Node node, Form form, String token) {
        await().atMost(Duration.ofSeconds(30)).until(() -> !app(node, form).isActive(token));
    }

    String kafkaOf(String region) {
        return composition.brokers().get("kafka-" + region).address();
    }

    void publishAndAbort(String region, Event fact) {
        try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                Kafka.at(kafkaOf(region))
                        .with("transactional.id", "rolled-back")
                        .settings(),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>("jeton.events", 0, null, fact.toByteArray()));
            producer.flush();
            producer.abortTransaction();
        }
    }

    /** Pauses the mirrors. */
    void split() {
        mirrors.forEach(mirror -> mirror.signal("STOP"));
    }

    void heal() {
        mirrors.forEach(mirror -> mirror.signal("CONT"));
        awaitLink();
    }

    void configure(String yaml) {
        Operator.reload(composition.running("jeton"), folder.resolve("regions.yaml"), yaml);
    }

    void awaitLink() {
        Mirrored.awaitCurrent(eu, us);
    }

    @Override
    public void close() {
        mirrors.forEach(Child::close);
        composition.close();
    }
}
