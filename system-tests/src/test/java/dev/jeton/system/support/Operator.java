package dev.jeton.system.support;

import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What an operator does to a running node. */
public final class Operator {
    private Operator() {}

    /** Replaces the file that {@link Realms} gave it, and waits until that is in force. */
    public static void reload(Node node, String yaml) {
        reload(List.of(node), node.folder().resolve("jeton.yaml"), yaml);
    }

    /** The same for a file that several nodes share. */
    public static void reload(List<Node> nodes, Path file, String yaml) {
        // Counted before the write, since a node may notice the file before its signal, which nohup even discards.
        Map<Node, Long> before =
                nodes.stream().collect(Collectors.toMap(node -> node, node -> reloadsOf(node.process())));
        Product.write(file, yaml);
        nodes.forEach(node -> node.process().signal("HUP"));
        before.forEach((node, reloads) ->
                await().atMost(Duration.ofSeconds(30)).until(() -> reloadsOf(node.process()) > reloads));
    }

    /** The same for a server that runs under a shell, and so must notice the file by itself. */
    public static void rewrite(Child server, Path file, String yaml) {
        long before = reloadsOf(server);
        Product.write(file, yaml);
        await().atMost(Duration.ofSeconds(30)).until(() -> reloadsOf(server) > before);
    }

    private static long reloadsOf(Child server) {
        return server.output().split("new configuration is in force", -1).length;
    }
}
