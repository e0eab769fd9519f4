package dev.jeton.system.regions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import java.time.Duration;

public final class Mirrored {
    private Mirrored() {}

    /** Waits until each region has merged all that the others have done so far. */
    public static void awaitCurrent(Node... regions) {
        long start = System.currentTimeMillis();
        for (Node node : regions) {
            AdminApi admin = AdminApi.of(node, "root");
            await().atMost(Duration.ofSeconds(90)).untilAsserted(() -> {
                long waited = System.currentTimeMillis() - start;
                assertThat(AdminApi.items(admin.get("/nodes"), "regions"))
                        .hasSize(regions.length - 1)
                        .allMatch(region -> region.get("lagMs") instanceof Long lag && lag < Math.min(waited, 1_500));
            });
        }
    }
}
