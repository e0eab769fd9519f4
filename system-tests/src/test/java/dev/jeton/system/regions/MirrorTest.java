package dev.jeton.system.regions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Certificate;
import dev.jeton.system.support.Processes;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * The mirror from eu into us. Each Kafka demands mutual TLS with a certificate of its own. The regions have no URLs, so
 * whatever us knows has come through the mirror.
 */
@Tag("slow")
@Isolated
class MirrorTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @RegisterExtension
    final Processes processes = new Processes();

    private final Path folder = Shared.folder("mirror");

    private record Region(Broker broker, Path clientProperties, Node node) {
        App app() {
            return new App(node, "server", "app");
        }
    }

    @Test
    void copiesOverTlsAndCatchesUpWithASourceThatWasDown() throws Exception {
        Region eu = region("eu");
        Region us = region("us");
        Stream.of(eu, us).forEach(region -> region.broker().awaitReady());
        Stream.of(eu.node().start(), us.node().start()).forEach(Node::awaitReady);
        String first = eu.app().token();

        // Down when the mirror starts.
        eu.broker().process().kill();
        Child mirror = mirror(eu, us);
        mirror.awaitOutput("(?s)Cannot reach the region eu yet.*The mirror is ready");
        eu.broker().start().awaitReady();
        awaitActive(us, first, true);

        // Down while it runs, with facts that it has not copied yet.
        mirror.signal("STOP");
        await().atMost(PATIENCE).untilAsserted(() -> eu.app().revoke(first).assertOk());
        String second = eu.app().token();
        awaitActive(eu, second, true);
        eu.broker().process().kill();
        mirror.signal("CONT");
        assertThat(us.app().isActive(us.app().token())).isTrue();
        eu.broker().start().awaitReady();

        awaitActive(us, first, false);
        awaitActive(us, second, true);
        await().atMost(PATIENCE).untilAsserted(() -> eu.app().revoke(second).assertOk());
        awaitActive(us, second, false);
        assertThat(mirror.isAlive()).as(mirror.output()).isTrue();
    }

    private static void awaitActive(Region region, String token, boolean active) {
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(region.app().isActive(token)).isEqualTo(active));
    }

    /** Starts its broker, and not its node. */
    private Region region(String name) throws Exception {
        Path home = folder.resolve(name);
        Certificate certificate = Certificate.create(home);
        Map<String, String> tls = Map.of(
                "ssl.keystore.type",
                "PEM",
                "ssl.keystore.location",
                certificate.both().toString(),
                "ssl.truststore.type",
                "PEM",
                "ssl.truststore.location",
                certificate.certificate().toString());
        Map<String, String> server = new HashMap<>(tls);
        server.put("listener.security.protocol.map", "BROKER:SSL,CONTROLLER:PLAINTEXT");
        server.put("ssl.client.auth", "required");
        Broker broker =
                processes.own(new Broker(home.resolve("broker"), Product.freePort(), Product.SHORT_LIVED, server));
        Map<String, String> client = new HashMap<>(tls);
        client.put("security.protocol", "SSL");
        Path properties = Product.write(home.resolve("client.properties"), client);
        Node node = Realms.node(
                home,
                "publicUrl: https://auth.example\nregions: {eu: {}, us: {}}\n" + Realms.yaml(),
                "--region",
                name,
                "--partitions",
                "1",
                "--kafka",
                broker.address(),
                "--kafka-config",
                properties.toString());
        return new Region(broker.start(), properties, processes.own(node));
    }

    private Child mirror(Region eu, Region us) {
        return processes.own(Product.run(
                folder.resolve("mirror"),
                Product.SHORT_LIVED,
                List.of(
                        "mirror",
                        "--region=eu=" + eu.broker().address(),
                        "--region=us=" + us.broker().address(),
                        "--kafka-config=eu=" + eu.clientProperties(),
                        "--kafka-config=us=" + us.clientProperties(),
                        "--into=us")));
    }
}
