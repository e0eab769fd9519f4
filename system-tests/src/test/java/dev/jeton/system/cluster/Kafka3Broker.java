package dev.jeton.system.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Kafka;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Kafka 3 broker with SASL and an authorizer. Its user {@code admin} may do anything, and the others nothing yet. */
final class Kafka3Broker implements AutoCloseable {
    private static final Path JARS = Product.CHECKOUT.resolve("system-tests/kafka-3/target/dependency");
    private static final String PASSWORD = UUID.randomUUID().toString();
    private static final String SETTINGS = """
            process.roles=broker,controller
            node.id=1
            listeners=BROKER://%1$s,CONTROLLER://%2$s
            controller.quorum.voters=1@%2$s
            controller.listener.names=CONTROLLER
            inter.broker.listener.name=BROKER
            listener.security.protocol.map=BROKER:SASL_PLAINTEXT,CONTROLLER:SASL_PLAINTEXT
            sasl.enabled.mechanisms=PLAIN
            sasl.mechanism.inter.broker.protocol=PLAIN
            sasl.mechanism.controller.protocol=PLAIN
            listener.name.broker.plain.sasl.jaas.config=%3$s
            listener.name.controller.plain.sasl.jaas.config=%3$s
            authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
            super.users=User:admin
            log.dirs=data
            auto.create.topics.enable=false
            group.initial.rebalance.delay.ms=0
            offsets.topic.replication.factor=1
            offsets.topic.num.partitions=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            transaction.state.log.num.partitions=1
            """;

    private final String address = "127.0.0.1:" + Product.freePort();
    private final Child process;

    /** Returns once it is ready. */
    Kafka3Broker(Path folder, String... users) {
        assertThat(JARS).as("what mvn -f system-tests/kafka-3 copies").isDirectory();
        String accounts = Stream.concat(Stream.of("admin"), Stream.of(users))
                .map(user -> " user_%s=\"%s\"".formatted(user, PASSWORD))
                .collect(Collectors.joining("", login("admin"), ";"));
        Product.write(
                folder.resolve("server.properties"),
                SETTINGS.formatted(address, "127.0.0.1:" + Product.freePort(), accounts));
        try (Child format = java(
                folder,
                "kafka.tools.StorageTool",
                "format",
                "-t",
                "amV0b24ta2Fma2EtdGhyZQ",
                "-c",
                "server.properties")) {
            assertThat(format.awaitExit()).as(format.output()).isZero();
        }
        process = java(folder, "kafka.Kafka", "server.properties");
        process.awaitOutput("Kafka Server started");
    }

    String address() {
        return address;
    }

    Map<String, String> clientProperties(String user) {
        return Map.of(
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                login(user) + ";");
    }

    Kafka as(String user) {
        return new Kafka(Map.copyOf(clientProperties(user))).with("bootstrap.servers", address);
    }

    /** The authorizer's line for each request that it has refused. */
    List<String> denials() {
        return process.output()
                .lines()
                .filter(line -> line.contains("is Denied operation"))
                .toList();
    }

    private static String login(String user) {
        return "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"%s\""
                .formatted(user, PASSWORD);
    }

    private static Child java(Path folder, String... arguments) {
        Stream<String> jvm = Stream.of(Product.JAVA, "-Xmx512m", "-XX:TieredStopAtLevel=1", "-cp", JARS + "/*");
        return new Child(Stream.concat(jvm, Stream.of(arguments)).toList(), Map.of(), folder);
    }

    @Override
    public void close() {
        process.close();
    }
}
