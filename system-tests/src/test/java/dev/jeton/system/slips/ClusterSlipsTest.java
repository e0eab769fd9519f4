package dev.jeton.system.slips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Operator;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Isolated;

/** A node on a Kafka of its own, whose topics and settings an operator gets wrong. */
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Isolated
class ClusterSlipsTest {
    private static final String DENYLIST = "jeton-denylist-changelog";

    private final Path folder = Shared.folder("cluster-slips");
    private final Broker broker = Broker.lone(folder.resolve("broker"), Product.SHORT_LIVED);
    private final Node node = node("all", Witnesses.CONFIG, "--partitions", "2");
    private final Witnesses witnesses = new Witnesses();
    private Admin admin;

    @BeforeAll
    void start() {
        admin = Kafka.at(broker.start().awaitReady().address()).admin();
        witnesses.add(node.start().awaitReady());
    }

    @AfterAll
    void stop() {
        admin.close();
        node.close();
        broker.close();
    }

    @Test
    @Order(1)
    void gatewayThatRestartsWithTheOldFileChangesNothingUntilAllHaveIt() {
        String changed = Witnesses.CONFIG.replace("#client", "newcomer: *app").replaceAll(".*bob:.*\n", "");
        Operator.reload(node, changed);
        App newcomer = new App(node, "server", "newcomer");
        String token = newcomer.token();

        try (Node behind =
                node("behind", Witnesses.CONFIG, "--role", "gateway").start().awaitReady()) {
            assertThat(behind.process().output()).contains("older configuration of the realm server");
            assertThat(behind.metric("jeton_config_outdated")).isEqualTo(2);
            assertThat(List.of(token, newcomer.token())).allMatch(new App(behind, "server", "api")::isActive);
            Stream.of(node, behind)
                    .forEach(gateway -> new App(gateway, "server", "app")
                            .tryLogIn("bob", Realms.PASSWORD)
                            .assertError(400, "invalid_grant"));

            assertThat(node.process().stop()).isZero();
            Product.write(node.folder().resolve("jeton.yaml"), Witnesses.CONFIG);
            node.start().awaitReady();

            await().until(() -> behind.metric("jeton_config_outdated") == 0);
            Stream.of(node, behind).forEach(gateway -> new App(gateway, "server", "app").logIn("bob"));
            assertThat(new App(behind, "server", "api").isActive(token)).isFalse();
        }
    }

    @Test
    @Order(2)
    void snapshotOfTheFeedCrossesTheEndOfASegment() throws Exception {
        set(DENYLIST, "segment.ms", "1000");
        File partition = folder.resolve("broker/data/kafka/" + DENYLIST + "-0").toFile();
        await().until(() -> partition.list((in, name) -> name.endsWith(".log")).length > 3);
        set(DENYLIST, "segment.ms", "3600000");

        witnesses.assertAllHold(node);
    }

    @Test
    @Order(2)
    void streamThreadThatFailsIsReplacedAndNothingIsLost() throws Exception {
        set("jeton.events", "max.message.bytes", "100");
        String token = new App(node, "server", "app").token();
        node.process().awaitOutput("A stream thread failed, and is being replaced");
        set("jeton.events", "max.message.bytes", "1000000");

        await().atMost(Duration.ofMinutes(1))
                .until(() -> Answer.get(node.url() + "/health/ready").status() == 200);
        assertThat(new App(node, "server", "app").isActive(token)).isTrue();
        witnesses.assertAllHold(node);
    }

    @Test
    @Order(3)
    void deletedDenylistStopsTheNodeAndIsRebuiltFromTheEvents() throws Exception {
        assertThat(command(1, "repair")).contains("stop every node");
        admin.deleteTopics(List.of(DENYLIST)).all().get();

        assertThat(node.process().awaitExit()).isOne();
        assertThat(node.process().output()).contains("jeton: The topic " + DENYLIST + " has been deleted");
        assertThat(Witnesses.refusalOf(node)).contains(DENYLIST, "jeton repair");
        assertThat(repair()).contains("Rebuilt " + DENYLIST);

        witnesses.assertAllHold(node.start().awaitReady());
    }

    @Test
    @Order(4)
    void whatIsOlderThanTheEventsComesFromAnExport() throws Exception {
        admin.deleteRecords(Map.of(
                        new TopicPartition("jeton.events", 0),
                        RecordsToDelete.beforeOffset(-1),
                        new TopicPartition("jeton.events", 1),
                        RecordsToDelete.beforeOffset(-1)))
                .all()
                .get();
        await().atMost(Duration.ofSeconds(30))
                .until(() -> Kafka.at(broker.address()).read("jeton.events").stream()
                                .map(ConsumerRecord::partition)
                                .distinct()
                                .count()
                        == 2);
        command(0, "export", "--file", folder.resolve("backup").toString());
        witnesses.add(node);
        await().until(() -> Kafka.at(broker.address()).read("jeton.events").stream()
                        .filter(event -> event.key().length > 0)
                        .count()
                >= 14);
        assertThat(node.process().stop()).isZero();
        admin.deleteTopics(List.of("jeton.keys", "jeton.log", DENYLIST, "jeton-cts-changelog"))
                .all()
                .get();
        await().until(() -> !admin.listTopics().names().get().contains(DENYLIST));

        assertThat(Witnesses.refusalOf(node)).contains("jeton.keys is gone");
        assertThat(command(1, "repair")).contains("--file");
        repair("--file", folder.resolve("backup").toString());

        witnesses.assertAllHold(node.start().awaitReady());
    }

    @Test
    @Order(5)
    void withoutAnExportOlderGrantsEndOnlyIfTheOperatorSaysSo() throws Exception {
        assertThat(node.process().stop()).isZero();
        admin.deleteTopics(List.of(DENYLIST)).all().get();
        await().until(() -> !admin.listTopics().names().get().contains(DENYLIST));
        admin.createTopics(List.of(new NewTopic(DENYLIST, 2, (short) 1).configs(Map.of("cleanup.policy", "compact"))))
                .all()
                .get();

        assertThat(Witnesses.refusalOf(node)).contains(DENYLIST + " is not the one");
        assertThat(command(1, "repair")).contains("The events go back only to", "--revoke-older");
        assertThat(repair("--revoke-older")).contains("is revoked");

        witnesses.assertNoneIsRevived(node.start().awaitReady());
        new Witnesses().add(node).assertAllHold(node);
    }

    private String repair(String... flags) {
        return command(0, Stream.concat(Stream.of("repair"), Stream.of(flags)).toArray(String[]::new));
    }

    private String command(int status, String... arguments) {
        return Cli.withMasterKey(
                folder,
                status,
                Stream.concat(Stream.of(arguments), Stream.of("--kafka", broker.address()))
                        .toArray(String[]::new));
    }

    private void set(String topic, String name, String value) throws Exception {
        admin.incrementalAlterConfigs(Map.of(
                        new ConfigResource(ConfigResource.Type.TOPIC, topic),
                        List.of(new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET))))
                .all()
                .get();
    }

    private Node node(String name, String yaml, String... flags) {
        return Realms.node(
                folder.resolve(name),
                yaml,
                Stream.concat(Stream.of("--kafka", broker.address()), Stream.of(flags))
                        .toArray(String[]::new));
    }
}
