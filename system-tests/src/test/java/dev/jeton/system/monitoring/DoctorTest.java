package dev.jeton.system.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.Topics;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Processes;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code jeton doctor}, on deployments that are well and on ones that are not. */
@OwnServers
class DoctorTest {
    private static final String YAML = "publicUrl: https://auth.example\nrealms: {alpha: {removalGracePeriod: 1h}}\n";

    @RegisterExtension
    final Processes processes = new Processes();

    private final Path folder = Shared.folder("doctor");

    @Test
    void singleNodeIsWellUntilItStops() throws IOException {
        Node node = processes.own(Realms.embedded(folder, YAML).start().awaitReady());

        assertThat(Cli.jsonLines(Cli.on(node, 0, "doctor", "--strict", "--json")))
                .extracting(finding -> finding.get("level") + " " + finding.get("part"))
                .containsExactly(
                        "ok settings", "ok brokers", "ok keys", "ok topics", "ok nodes", "ok clocks", "ok lag");

        node.process().stop();
        Path brokersAddress = node.dataDir().resolve("kafka-client.properties");
        Files.delete(brokersAddress);
        assertThat(Cli.on(node, 1, "doctor")).contains("ok       settings", "problem  brokers   Jeton is not running");
        assertThat(brokersAddress).as("a sign of a broker's start").doesNotExist();
    }

    @Test
    void mistakeInTheFileAndAMissingFolderAreBothReported() {
        Path config = Product.write(folder.resolve("jeton.yaml"), "relms: {}");

        assertThat(Cli.withMasterKey(folder, 1, "doctor", "--config", config.toString()))
                .containsPattern(
                        "\\Aproblem  settings .*Did you mean realms.*\nproblem  brokers   There is no embedded broker .*\n\\z");
    }

    @Test
    @Tag("slow")
    void clustersFaultsAreNamedAndLeftAsTheyAre() throws Exception {
        String kafka = processes
                .own(Broker.lone(folder.resolve("broker"), Product.SHORT_LIVED)
                        .start()
                        .awaitReady())
                .address();
        String[] doctor = {"doctor", "--kafka", kafka};
        assertThat(Cli.withMasterKey(folder, 1, doctor))
                .contains("warning  settings  No configuration", "problem  brokers   Jeton has never run");

        Node node = processes.own(Realms.node(folder.resolve("node"), YAML, "--kafka", kafka, "--partitions", "2")
                .start()
                .awaitReady());
        assertThat(Cli.withMasterKey(folder, 0, doctor))
                .contains("warning  brokers   Only 1", "warning  nodes     One processor", "ok       clocks");
        try (Child wrongKey = Product.run(
                folder,
                Map.of("JETON_MASTER_KEY", Base64.getEncoder().encodeToString(new byte[32])),
                List.of(doctor))) {
            assertThat(wrongKey.awaitExit()).isEqualTo(1);
            assertThat(wrongKey.output()).containsPattern("problem  keys .*(master key|JETON_MASTER_KEY)");
        }

        node.close();
        assertThat(Cli.withMasterKey(folder, 1, doctor))
                .contains("No processor answers for partition 0, 1.", "No gateway has announced itself");

        try (Admin admin = Kafka.at(kafka).admin()) {
            AlterConfigOp limit =
                    new AlterConfigOp(new ConfigEntry("retention.ms", "86400000"), AlterConfigOp.OpType.SET);
            admin.incrementalAlterConfigs(
                            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, Topics.LOG), List.of(limit)))
                    .all()
                    .get();
            admin.deleteTopics(List.of("jeton-denylist-changelog", Topics.EVENTS))
                    .all()
                    .get();

            assertThat(Cli.withMasterKey(folder, 1, doctor))
                    .contains(
                            "jeton.log has retention.ms=86400000",
                            "jeton-denylist-changelog has been deleted",
                            "jeton repair",
                            "jeton.events is missing");
            assertThat(admin.listTopics().names().get()).doesNotContain(Topics.EVENTS);
        }
    }
}
