package dev.jeton.system.slips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Isolated;

/** One data folder, from which files go missing. Each refusal must leave what remains as it was. */
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Isolated
class DamagedFolderTest {
    private final Witnesses witnesses = new Witnesses();
    private Node node;
    private Path kafka;

    @BeforeAll
    void start() {
        Path folder = Shared.folder("damaged-folder");
        Map<String, String> environment = Realms.environment();
        environment.merge("JETON_JAVA_OPTS", " -Djeton.rocksdb.flushSeconds=1", String::concat);
        node = new Node(
                folder,
                environment,
                List.of(
                        "--region",
                        "eu",
                        "--config",
                        Product.write(folder.resolve("jeton.yaml"), Witnesses.CONFIG)
                                .toString()));
        kafka = node.dataDir().resolve("kafka");
        witnesses.add(node.start().awaitReady());
    }

    @AfterAll
    void stop() {
        node.close();
    }

    @Test
    @Order(1)
    void quietStoresReachTheDiskAndDamagedOnesAreNamed() throws IOException {
        await().atMost(Duration.ofSeconds(30))
                .until(() ->
                        tablesOf("allowlist").size() > 0 && tablesOf("denylist").size() > 3);
        assertThat(node.process().stop()).isZero();
        tablesOf("allowlist").forEach(Product::delete);

        assertThat(Witnesses.refusalOf(node)).contains("cannot be opened", "delete that folder");
        Product.delete(node.dataDir().resolve("state"));
        Files.write(node.dataDir().resolve("node-id"), new byte[] {-1, -2, -3});

        witnesses.assertAllHold(node.start().awaitReady());
        assertThat(node.process().stop()).isZero();
    }

    @Test
    @Order(2)
    void brokerWithoutItsMetadataIsNotStarted() throws IOException {
        Path aside =
                Files.move(kafka.resolve("__cluster_metadata-0"), node.folder().resolve("aside"));

        assertThat(Witnesses.refusalOf(node)).contains("__cluster_metadata-0 is missing");
        assertThat(kafka.resolve("jeton.log-0")).exists();
        Files.move(aside, kafka.resolve("__cluster_metadata-0"));
    }

    @Test
    @Order(3)
    void emptiedChangelogIsRefusedBeforeTheStoresAreTouched() throws IOException {
        List<Path> tables = tablesOf("denylist");
        Product.delete(kafka.resolve("jeton-denylist-changelog-0"));

        assertThat(Witnesses.refusalOf(node)).contains("jeton-denylist-changelog has an empty partition");
        assertThat(tablesOf("denylist")).isNotEmpty().isEqualTo(tables);
        Cli.on(node, 0, "repair");

        witnesses.assertAllHold(node.start().awaitReady());
        assertThat(node.process().stop()).isZero();
    }

    @Test
    @Order(4)
    void emptiedEventsAreNotTakenForComplete() {
        Stream.of("jeton-denylist-changelog-0", "jeton.events-0")
                .map(kafka::resolve)
                .forEach(Product::delete);

        assertThat(Cli.on(node, 1, "repair")).contains("--revoke-older");
        Cli.on(node, 0, "repair", "--revoke-older");
    }

    @Test
    @Order(5)
    void regionThatHasLostItsKeysKeepsItsName() throws IOException {
        witnesses.assertNoneIsRevived(node.start().awaitReady());
        assertThat(node.process().stop()).isZero();
        Product.delete(kafka.resolve("jeton.keys-0"));
        assertThat(Cli.on(node, 0, "repair", "--revoke-older")).contains("Every JWT has ended");
        witnesses.assertNoneIsRevived(node.start().awaitReady());
    }

    private List<Path> tablesOf(String store) {
        File[] files = node.dataDir()
                .resolve("state/jeton/0_0/rocksdb/" + store)
                .toFile()
                .listFiles((in, name) -> name.endsWith(".sst"));
        return Stream.of(files).map(File::toPath).sorted().toList();
    }
}
