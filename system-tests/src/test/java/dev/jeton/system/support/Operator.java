package dev.jeton.system.support;

import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.time.Duration;

/** What an operator does to a running node. */
public final class Operator {
    private Operator() {}

    /** Replaces the file that {@link Realms} gave it, and waits until that is in force. */
    public static void reload(Node node, String yaml) {
        long before = reloadsOf(node);
        Product.write(node.folder().resolve("jeton.yaml"), yaml);
        node.process().signal("HUP");
        await().atMost(Duration.ofSeconds(30)).until(() -> reloadsOf(node) > before);
    }

    private static long reloadsOf(Node node) {
        return node.process().output().split("new configuration is in force", -1).length;
    }
}
