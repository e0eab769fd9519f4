package dev.jeton.launcher.broker;

import dev.jeton.launcher.host.Ports;
import dev.jeton.processor.kafka.KafkaAccess;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The settings of a small, durable, single-node Kafka on loopback. */
public final class BrokerSettings {
    static final String CONTROLLER = "CONTROLLER";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";

    private BrokerSettings() {}

    /** Open to every local user. */
    public static Map<String, String> open(int port) {
        String controller = Ports.LOOPBACK + ":" + Ports.free();
        Map<String, String> settings = new HashMap<>();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("controller.listener.names", CONTROLLER);
        settings.put("inter.broker.listener.name", "BROKER");
        settings.put("listeners", "BROKER://" + Ports.LOOPBACK + ":" + port + "," + CONTROLLER + "://" + controller);
        settings.put("listener.security.protocol.map", "BROKER:PLAINTEXT,CONTROLLER:PLAINTEXT");
        // With no replica to fall back on, a write is durable only once it is on disk. That goes for every topic:
        // a committed offset must never outlive the changelog records that it stands for.
        settings.put("log.flush.interval.messages", "1");
        // A flush also writes the two indexes if they have grown, and by default they grow with almost every batch.
        settings.put("log.index.interval.bytes", String.valueOf(64 << 10));
        settings.put("auto.create.topics.enable", "false");
        for (String topic : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            settings.put(topic + ".replication.factor", "1");
            settings.put(topic + ".num.partitions", "1");
        }
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("share.coordinator.state.topic.min.isr", "1");
        // The processor's place in the log must survive any holiday.
        settings.put(
                "offsets.retention.minutes",
                String.valueOf(Duration.ofDays(3650).toMinutes()));
        // These two bound how long a start, and a dead processor's successor, have to wait.
        settings.put("broker.heartbeat.interval.ms", "300");
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "500");
        settings.put("group.initial.rebalance.delay.ms", "0");
        // A transaction waits for the last one's markers in steps of this, and revocations bring one right after
        // another.
        settings.put("add.partitions.to.txn.retry.backoff.ms", "2");
        // The defaults suit a machine that runs nothing else.
        settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(32 << 20));
        // At the default of 0.9, a third of the cleaner's time goes on probing that buffer for keys that it lacks.
        settings.put("log.cleaner.io.buffer.load.factor", "0.75");
        settings.put("num.network.threads", "2");
        settings.put("num.io.threads", "4");
        settings.put("background.threads", "2");
        settings.put("group.coordinator.threads", "1");
        return settings;
    }

    /** Closed, on both listeners, to anyone without the password. */
    public static Map<String, String> closed(int port, String password) {
        Map<String, String> settings = open(port);
        // Nothing follows this broker's metadata, so it needs no record twice a second to show that it is current.
        settings.put("metadata.max.idle.interval.ms", "0");
        settings.put("broker.heartbeat.interval.ms", "2000");
        settings.put("listener.security.protocol.map", "BROKER:SASL_PLAINTEXT,CONTROLLER:SASL_PLAINTEXT");
        settings.put("sasl.enabled.mechanisms", "PLAIN");
        settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
        settings.put("sasl.mechanism.controller.protocol", "PLAIN");
        for (String listener : List.of("broker", "controller")) {
            settings.put(
                    "listener.name." + listener + ".plain.sasl.jaas.config",
                    login(password) + " user_jeton=\"" + password + "\";");
        }
        return settings;
    }

    /** How to reach a {@link #closed} broker. */
    public static KafkaAccess access(int port, String password) {
        return new KafkaAccess(
                Ports.LOOPBACK + ":" + port,
                Map.of(
                        "security.protocol",
                        "SASL_PLAINTEXT",
                        "sasl.mechanism",
                        "PLAIN",
                        "sasl.jaas.config",
                        login(password) + ";"));
    }

    private static String login(String password) {
        return LOGIN + " username=\"jeton\" password=\"" + password + "\"";
    }
}
