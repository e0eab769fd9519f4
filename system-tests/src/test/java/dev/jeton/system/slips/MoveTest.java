package dev.jeton.system.slips;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The documented move from the embedded broker to a Kafka, here a managed one that refuses most topic settings. */
@Tag("slow")
@Isolated
class MoveTest {
    /** The broker loads this. */
    public static final class Managed implements CreateTopicPolicy {
        private static final Set<String> ALLOWED = Set.of("cleanup.policy", "retention.ms");

        @Override
        public void validate(RequestMetadata topic) {
            if (topic.topic().startsWith("jeton")
                    && !ALLOWED.containsAll(topic.configs().keySet())) {
                throw new PolicyViolationException("This plan does not allow that setting.");
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    // The two nodes have different ports, and must have one issuer.
    private static final String CONFIG = "publicUrl: https://auth.example\n" + Witnesses.CONFIG;

    private final Path folder = Shared.folder("move");
    private final int kafkaPort = Product.freePort();
    private final String kafka = "127.0.0.1:" + kafkaPort;

    @Test
    void oldDataFolderHidesNothingFromTheNewKafka() throws IOException {
        try (Child broker = managedBroker();
                Node embedded = Realms.node(folder, CONFIG).start();
                Node moved = Realms.node(folder, CONFIG, "--kafka", kafka)) {
            Witnesses witnesses = new Witnesses().add(embedded.awaitReady());
            assertThat(embedded.process().stop()).isZero();
            String file = folder.resolve("backup").toString();
            Cli.withMasterKey(
                    folder,
                    0,
                    "export",
                    "--file",
                    file,
                    "--data-dir",
                    embedded.dataDir().toString());
            broker.awaitOutput("is ready");

            assertThat(Witnesses.refusalOf(moved)).contains("holds no region", "check --kafka");
            try (Admin admin = Kafka.at(kafka).admin()) {
                assertThat(admin.listTopics()
                                .names()
                                .toCompletionStage()
                                .toCompletableFuture()
                                .join())
                        .isEmpty();
            }
            assertThat(Cli.withMasterKey(folder, 0, "import", "--file", file, "--kafka", kafka, "--partitions", "1"))
                    .contains("Kafka refuses the settings", "segment.bytes");
            witnesses.assertAllHold(moved.start().awaitReady());
            assertThat(moved.process().output()).contains("came from other topics");

            assertThat(moved.process().stop()).isZero();
            Product.delete(moved.dataDir().resolve("state"));
            witnesses.assertAllHold(moved.start().awaitReady());
        }
    }

    private Child managedBroker() {
        Path settings = Product.write(
                folder.resolve("broker.properties"), Map.of("create.topic.policy.class.name", Managed.class.getName()));
        String classPath = Product.COMMAND.resolveSibling("../lib/jeton.jar")
                + File.pathSeparator
                + Path.of("target/test-classes").toAbsolutePath();
        return new Child(
                List.of(
                        Product.JAVA,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath,
                        "dev.jeton.launcher.Jeton",
                        "broker",
                        "--port",
                        "" + kafkaPort,
                        "--broker-config",
                        settings.toString()),
                Map.of(),
                folder.resolve("broker"));
    }
}
