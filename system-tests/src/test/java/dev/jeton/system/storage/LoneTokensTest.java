package dev.jeton.system.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is derived from the changelog's batches, and never logged itself. */
@OwnServers
class LoneTokensTest {
    private static final int EACH = 200;

    @Test
    void restoreFindsTheLiveOnesAndNoTraceOfTheExpired() {
        try (Node node = Realms.embedded(Shared.folder("lone-tokens"), Realms.yaml())
                .start()
                .awaitReady()) {
            App app = new App(node, "server", "app");
            List<String> live = issue(app);
            issue(new App(node, "server", "brief"));
            app.revoke(live.get(0)).assertOk();
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> grantsOf("brief", node).isEmpty());
            List<Map<String, Object>> listed = grantsOf("app", node);
            assertThat(node.process().stop()).isZero();

            Product.delete(node.dataDir().resolve("state"));
            node.start().awaitReady();

            assertThat(app.isActive(live.get(0))).isFalse();
            assertThat(live.subList(1, EACH)).allMatch(app::isActive);
            assertThat(grantsOf("app", node)).hasSize(EACH).isEqualTo(listed);
            assertThat(grantsOf("brief", node)).isEmpty();
            assertThat(Kafka.of(node).read("jeton-cts-changelog"))
                    .as("no token's or grant's own entry")
                    .noneMatch(record -> "tlgd".indexOf(record.key()[0]) >= 0);
        }
    }

    private static List<String> issue(App app) {
        return Race.of(
                        10,
                        runner -> Stream.generate(app::token).limit(EACH / 10).toList())
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private static List<Map<String, Object>> grantsOf(String client, Node node) {
        return AdminApi.items(AdminApi.of(node, "server").get("/grants?limit=500&clientId=" + client), "grants");
    }
}
