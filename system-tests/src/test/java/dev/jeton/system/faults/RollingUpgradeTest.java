package dev.jeton.system.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Outcome;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.harness.Release;
import dev.jeton.system.regions.Mirrored;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Processes;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.ReleaseOne;
import dev.jeton.system.support.ReleaseOne.Sidecar;
import dev.jeton.system.support.Shared;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** Release one is upgraded node by node, as docs/operations.md says, while clients work. */
@Tag("interop")
@Isolated
class RollingUpgradeTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final int REFRESHES_PER_STEP = 60;

    @RegisterExtension
    final Processes processes = new Processes();

    @Test
    void cluster() {
        Path folder = Shared.folder("upgrade-cluster");
        Broker broker = broker(folder.resolve("broker")).awaitReady();
        Node first = node(folder.resolve("gateway-1"), broker, "--role", "gateway");
        Node second = node(folder.resolve("gateway-2"), broker, "--role", "gateway");
        List<Node> processors = Stream.of("processor-1", "processor-2")
                .map(name -> node(folder.resolve(name), broker, "--role", "processor"))
                .toList();
        startReleaseOne("publicUrl: " + first.url() + "\n", first, second, processors.get(0), processors.get(1));
        App app = new App(first, "signed", "app");
        Sidecar sidecar = processes.own(Sidecar.following(app.base(), folder.resolve("sidecar")));
        List<String> tokens = List.of(app.token(), app.token(), app.token());
        app.revoke(tokens.get(0)).assertOk();
        LoadBalancer balancer = new LoadBalancer(first, second);
        Clients clients = processes.own(new Clients(balancer, 1));
        awaitProgress(clients);

        upgrade(processors.get(0));
        awaitProgress(clients);
        assertThat(finishUpgrade(folder, broker, 1)).contains("still runs release one");
        upgrade(processors.get(1));
        awaitProgress(clients);
        assertThat(finishUpgrade(folder, broker, 0)).contains("now stores");

        for (Node gateway : List.of(first, second)) {
            balancer.routeTo(gateway == first ? second : first);
            upgrade(gateway);
            String lone = new App(gateway, "server", "app").token();
            assertThat(List.of(first, second))
                    .as("also at one of release one")
                    .allMatch(any -> new App(any, "server", "app").isActive(lone));
            balancer.routeTo(first, second);
            awaitProgress(clients);
        }

        audit(clients, balancer, first, second);
        assertThat(Checker.check(clients.history)).isEmpty();
        app.revoke(tokens.get(1)).assertOk();
        sidecar.awaitActive(tokens.get(1), false);
        sidecar.awaitActive(tokens.get(2), true);
        assertThat(sidecar.api().isActive(tokens.get(0))).isFalse();
    }

    /** A region's clients stay in it, since the checker allows for no lag. Both regions are audited at the end. */
    @Test
    void twoRegions() {
        Path folder = Shared.folder("upgrade-regions");
        Broker euKafka = broker(folder.resolve("kafka-eu"));
        Broker usKafka = broker(folder.resolve("kafka-us"));
        Node eu = node(folder.resolve("eu"), euKafka.awaitReady(), "--region", "eu");
        Node us = node(folder.resolve("us"), usKafka.awaitReady(), "--region", "us");
        startReleaseOne(
                "publicUrl: %s\nregions: {eu: {url: \"%s\"}, us: {url: \"%s\"}}\n"
                        .formatted(eu.url(), eu.url(), us.url()),
                eu,
                us);
        Child intoEu = mirror(Release.ONE, eu, euKafka, usKafka);
        Child intoUs = mirror(Release.ONE, us, euKafka, usKafka);
        Stream.of(eu, us).forEach(node -> node.process().awaitOutput("Merging the facts"));
        Mirrored.awaitCurrent(eu, us);
        LoadBalancer toEu = new LoadBalancer(eu);
        LoadBalancer toUs = new LoadBalancer(us);
        Clients inEu = processes.own(new Clients(toEu, 2));
        Clients inUs = processes.own(new Clients(toUs, 3));
        awaitProgress(inEu, inUs);

        upgradeOnlyGateway(eu, toEu);
        finishUpgrade(folder, euKafka, 0);
        assertTokensTravel(eu, us);
        assertTokensTravel(us, eu);
        intoEu.stop();
        mirror(Release.CURRENT, eu, euKafka, usKafka).awaitOutput("is ready");
        awaitProgress(inEu, inUs);
        upgradeOnlyGateway(us, toUs);
        intoUs.stop();
        mirror(Release.CURRENT, us, euKafka, usKafka).awaitOutput("is ready");
        awaitProgress(inEu, inUs);

        audit(inEu, toEu, eu);
        audit(inUs, toUs, us);
        Mirrored.awaitCurrent(eu, us);
        audit(inEu, toEu, us);
        audit(inUs, toUs, eu);
        assertThat(Checker.check(inEu.history)).isEmpty();
        assertThat(Checker.check(inUs.history)).isEmpty();
    }

    /** Stops the clients, and asks these gateways about every token that they were given. */
    private static void audit(Clients clients, LoadBalancer balancer, Node... gateways) {
        balancer.routeTo(gateways);
        balancer.stopPacing();
        clients.finishWithAudit();
    }

    private static void assertTokensTravel(Node home, Node abroad) {
        for (String realm : List.of("server", "signed")) {
            App issuer = new App(home, realm, "app");
            App other = new App(abroad, realm, "app");
            String lone = issuer.token();
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(other.isActive(lone)).isTrue());
            Pair tokens = issuer.logIn("bob");
            await().atMost(PATIENCE)
                    .untilAsserted(
                            () -> assertThat(other.isActive(tokens.access())).isTrue());
            await().atMost(PATIENCE)
                    .untilAsserted(() -> other.revoke(tokens.refresh()).assertOk());
            await().atMost(PATIENCE)
                    .untilAsserted(
                            () -> assertThat(issuer.isActive(tokens.access())).isFalse());
        }
    }

    private Broker broker(Path folder) {
        return processes.own(Broker.lone(folder, Product.SHORT_LIVED)).start();
    }

    private Node node(Path folder, Broker broker, String flag, String value) {
        return processes.own(Realms.node(folder, "", "--kafka", broker.address(), "--partitions", "2", flag, value));
    }

    private Child mirror(Release release, Node target, Broker eu, Broker us) {
        String into = target.folder().getFileName().toString();
        return processes.own(release.run(
                target.folder().resolveSibling("mirror-" + into),
                Product.SHORT_LIVED,
                List.of("mirror", "--region", "eu=" + eu.address(), "--region", "us=" + us.address(), "--into", into)));
    }

    private static void startReleaseOne(String topLevelKeys, Node... nodes) {
        for (Node node : nodes) {
            Product.write(node.folder().resolve("jeton.yaml"), topLevelKeys + ReleaseOne.yaml());
            node.start(Release.ONE);
        }
        Stream.of(nodes).forEach(Node::awaitReady);
    }

    private static void upgrade(Node node) {
        assertThat(node.process().stop()).isZero();
        node.start(Release.CURRENT).awaitReady();
    }

    private static String finishUpgrade(Path folder, Broker broker, int status) {
        return Cli.withMasterKey(folder, status, "finish-upgrade", "--kafka", broker.address());
    }

    private static void upgradeOnlyGateway(Node node, LoadBalancer balancer) {
        balancer.routeTo();
        upgrade(node);
        balancer.routeTo(node);
    }

    /** Counts refreshes that succeed, since a mix of releases that only answers 503 would break no promise. */
    private static void awaitProgress(Clients... all) {
        long start = System.nanoTime();
        for (Clients clients : all) {
            await().atMost(PATIENCE)
                    .until(() -> clients.history.stream()
                                    .filter(operation -> operation.start() > start)
                                    .filter(operation ->
                                            operation.kind() == Kind.REFRESH && operation.outcome() == Outcome.YES)
                                    .count()
                            >= REFRESHES_PER_STEP);
        }
    }
}
