package dev.jeton.launcher.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.launcher.host.FullDisk;
import dev.jeton.launcher.host.LastError;
import dev.jeton.processor.kafka.Failures;
import dev.jeton.schemas.Topics;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;

/** One KRaft node that is both broker and controller. */
public final class EmbeddedBroker implements AutoCloseable {
    // Fixed, so that formatting is repeatable and several such nodes can form one cluster.
    private static final String CLUSTER_ID = "amV0b24tZW1iZWRkZWQtMQ";

    private final KafkaRaftServer server;

    /** Formats the folder if it is new, and starts the node. Blocks until it serves. */
    public EmbeddedBroker(Path folder, Map<String, String> settings) {
        Exit.setExitProcedure((status, message) -> halt(folder, message));
        Exit.setHaltProcedure((status, message) -> halt(folder, message));
        requireMetadata(folder);
        Properties properties = new Properties();
        properties.putAll(settings);
        properties.put("log.dirs", folder.toAbsolutePath().toString());
        // In a quorum, other nodes take a lost one's partitions over.
        boolean alone = !properties.getProperty("controller.quorum.voters").contains(",");
        if (alone) {
            properties.putIfAbsent("broker.session.timeout.ms", String.valueOf(FencedStart.SESSION.toMillis()));
        }
        try {
            KafkaConfig config = KafkaConfig.fromProps(properties, false);
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(config.nodeId())
                    .setClusterId(CLUSTER_ID)
                    .addDirectory(properties.getProperty("log.dirs"))
                    .setMetadataLogDirectory(properties.getProperty("log.dirs"))
                    .setControllerListenerName(BrokerSettings.CONTROLLER)
                    .setIgnoreFormatted(true)
                    .run();
            server = alone ? FencedStart.start(config) : start(config);
        } catch (Exception e) {
            String why = String.valueOf(Failures.rootCauseOf(e).getMessage())
                    .lines()
                    .findFirst()
                    .orElse("");
            throw new Problem(
                    FullDisk.explain(folder, why)
                            .orElse("The broker in " + folder + " did not start (" + why
                                    + "); mend that, or restore the folder from a backup."),
                    e);
        }
    }

    // Kafka would take the folder for a new one, and set every partition aside as a stray.
    private static void requireMetadata(Path folder) {
        for (String needed : List.of("meta.properties", "__cluster_metadata-0")) {
            if (Files.exists(folder.resolve(Topics.LOG + "-0")) && !Files.exists(folder.resolve(needed))) {
                throw new Problem("The broker's " + folder.resolve(needed) + " is missing; restore " + folder
                        + " from a backup, or import an export into a new data folder.");
            }
        }
    }

    // Kafka's answer to a failed disk, among other things. There is no stopping in order without a broker.
    private static void halt(Path folder, @Nullable String message) {
        String why = Optional.ofNullable(message).or(LastError::text).orElse("see logs/kafka.log in the data folder");
        System.err.println("jeton: "
                + FullDisk.explain(folder, why)
                        .orElse("The embedded broker has failed: " + why + "; mend that, and start again."));
        Runtime.getRuntime().halt(1);
    }

    private static KafkaRaftServer start(KafkaConfig config) {
        KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
        server.startup();
        return server;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
