package dev.jeton.system.reach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Processes;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** Two nodes that are each a gateway and a processor, of which one is killed. */
@Tag("slow")
@Isolated
class KilledNodeTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @RegisterExtension
    final Processes processes = new Processes();

    private final Path folder = Shared.folder("killed-node");

    @Test
    void survivorEvictsItAndDeliversAllThatItHadLeft() {
        Broker broker = processes
                .own(Broker.lone(folder.resolve("broker"), Realms.environment()))
                .start()
                .awaitReady();
        Node victim = node("victim", broker).start().awaitReady();
        AdminApi admin = AdminApi.of(victim, "server");
        LoggedOutApp app = LoggedOutApp.create(admin, "");
        TokenInbox signals = new TokenInbox();
        SignalReceiver.pushedTo(admin, signals, "");
        app.inbox().status = 503;
        signals.status = 503;
        List<Object> sessions = new ArrayList<>(logInAndOut(app, victim, 10));
        await().atMost(PATIENCE).until(() -> app.inbox().attempts.get() > 0 && signals.attempts.get() > 0);
        Node survivor = node("survivor", broker).start().awaitReady();
        await().atMost(PATIENCE)
                .until(() ->
                        Stream.of(victim, survivor).allMatch(node -> node.metric("jeton_partitions_serving") == 2));

        // These have been answered, and may not even be among the events yet.
        sessions.addAll(logInAndOut(app, victim, 10));
        victim.process().kill();
        app.inbox().status = 200;
        signals.status = 202;

        await().atMost(PATIENCE).untilAsserted(() -> {
            assertThat(app.inbox().claims("sid")).containsAll(sessions);
            assertThat(signals.claims("sub_id").toString())
                    .contains(sessions.stream().map(String::valueOf).toList());
            assertThat(survivor.metric("jeton_deliveries_waiting")).isZero();
        });
        assertThat(survivor.metric("jeton_processors_evicted_total")).isPositive();
    }

    private static List<Object> logInAndOut(LoggedOutApp app, Node node, int times) {
        return Stream.generate(() -> {
                    Browser browser = new Browser(node);
                    String idToken = app.signIn(browser, "alice");
                    app.logOut(browser, idToken);
                    browser.page().assertOk();
                    return Reach.claim(idToken, "sid");
                })
                .limit(times)
                .toList();
    }

    private Node node(String name, Broker broker) {
        return processes.own(
                Realms.node(folder.resolve(name), Reach.YAML, "--kafka", broker.address(), "--partitions", "4"));
    }
}
