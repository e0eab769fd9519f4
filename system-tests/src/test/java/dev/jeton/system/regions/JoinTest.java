package dev.jeton.system.regions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Composition;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** A third region joins the two that {@code examples/two-regions} starts. */
@Tag("slow")
@Isolated
class JoinTest {
    private static final Path FOLDER = Shared.folder("join");

    private final int port =
            IntStream.range(0, 4).map(i -> Product.freePort()).min().orElseThrow();
    private final String euKafka = "127.0.0.1:" + (port + 2);
    private final String usKafka = "127.0.0.1:" + (port + 3);
    private final List<AutoCloseable> started = new ArrayList<>();

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable part : started) {
            part.close();
        }
    }

    @Test
    void newRegionStartsFromAnExportAndThenKeepsUp() throws Exception {
        startTwoRegions();
        Map<String, String> live = Map.of(
                "alpha",
                app(port, "alpha").token(),
                "beta",
                app(port + 1, "beta").token());
        String revoked = app(port, "beta").token();
        app(port, "beta").revoke(revoked).assertOk();
        assertThat(app(port + 1, "alpha").isActive(live.get("alpha"))).isTrue();
        await().until(() -> !app(port + 1, "beta").isActive(revoked));
        String secret = createClient("made");
        forgetEvents(euKafka);
        forgetEvents(usKafka);

        Broker broker = own(Broker.lone(FOLDER.resolve("ap-broker"), Product.SHORT_LIVED))
                .start()
                .awaitReady();
        Node ap = join(broker);

        live.forEach((realm, token) ->
                assertThat(app(ap.port(), realm).isActive(token)).isTrue());
        assertThat(app(ap.port(), "beta").isActive(revoked)).isFalse();
        new App(ap.realmUrl("beta"), "made", secret).token();
        assertThat(Cli.withMasterKey(FOLDER, 1, "mirror", "--region", "eu=" + euKafka, "--region", "ap=" + euKafka))
                .contains("both hold a region named 'eu'");

        own(Product.run(
                FOLDER,
                Product.SHORT_LIVED,
                List.of(
                        "mirror",
                        "--region",
                        "eu=" + euKafka,
                        "--region",
                        "us=" + usKafka,
                        "--region",
                        "ap=" + broker.address())));
        String fromAp = app(ap.port(), "beta").token();
        app(port, "alpha").revoke(live.get("alpha")).assertOk();
        app(ap.port(), "beta").revoke(live.get("beta")).assertOk();
        await().atMost(Duration.ofMinutes(2))
                .untilAsserted(() -> Stream.of(port, port + 1, ap.port()).forEach(at -> {
                    live.forEach((realm, token) ->
                            assertThat(app(at, realm).isActive(token)).isFalse());
                    assertThat(app(at, "beta").isActive(fromAp)).isTrue();
                }));
    }

    /** Returns its secret. */
    private String createClient(String id) {
        return Cli.withMasterKey(
                        FOLDER,
                        0,
                        "clients",
                        "create",
                        id,
                        "--realm",
                        "beta",
                        "--grant-types",
                        "client_credentials",
                        "--json",
                        "--kafka",
                        usKafka)
                .replaceFirst("(?s).*\"secret\":\"([^\"]+).*", "$1");
    }

    private void startTwoRegions() {
        Product.write(FOLDER.resolve("master.key"), Composition.MASTER_KEY);
        Product.write(FOLDER.resolve("demo.secret"), Realms.SECRET);
        Map<String, String> environment = Product.shortLived(Map.of("JETON", Product.COMMAND.toString()));
        List<String> command =
                List.of(Product.CHECKOUT.resolve("examples/two-regions").toString(), FOLDER.toString(), "" + port);
        own(new Child(command, environment, FOLDER)).awaitOutput("Both regions are ready");
    }

    private Node join(Broker broker) throws IOException {
        String file = FOLDER.resolve("us.export").toString();
        Cli.withMasterKey(FOLDER, 0, "export", "--kafka", usKafka, "--file", file);
        Cli.withMasterKey(
                FOLDER,
                0,
                "import",
                "--kafka",
                broker.address(),
                "--file",
                file,
                "--region",
                "ap",
                "--partitions",
                "1");
        String yaml = Files.readString(Product.CHECKOUT.resolve("deploy/regions.yaml"))
                .replaceAll("\\{url: .*}", "{}")
                .replaceAll("DEMO_CLIENT_SECRET|ADMIN_PASSWORD", "SECRET");
        return own(Realms.node(FOLDER.resolve("ap"), yaml, "--region", "ap", "--kafka", broker.address()))
                .start()
                .awaitReady();
    }

    // As retention would.
    private static void forgetEvents(String kafka) throws Exception {
        try (Admin admin = Kafka.at(kafka).admin()) {
            admin.deleteRecords(Map.of(
                            new TopicPartition("jeton.events", 0),
                            org.apache.kafka.clients.admin.RecordsToDelete.beforeOffset(-1)))
                    .all()
                    .get();
        }
    }

    private static App app(int at, String realm) {
        return new App("http://127.0.0.1:" + at + "/oauth2/realms/root/realms/" + realm, "demo-app", Realms.SECRET);
    }

    private <T extends AutoCloseable> T own(T part) {
        started.add(part);
        return part;
    }
}
