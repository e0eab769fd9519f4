package dev.jeton.system.faults;

import static dev.jeton.system.faults.ProcessFaults.nameOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;

/** An operator's slips with state folders and topics. Each method mends what it breaks. */
final class StorageFaults {
    private final Stage stage;
    private final TwoRegions deployment;

    StorageFaults(Stage stage, TwoRegions deployment) {
        this.stage = stage;
        this.deployment = deployment;
    }

    String startWithForeignState() {
        Node victim = stage.anyOwner();
        Node foreigner = deployment.us.processors().get(0);
        stage.supervisor().stop(victim.process());
        Product.delete(stateOf(victim));
        // Paused, so that the copy is what a crash would have left.
        foreigner.process().signal("STOP");
        copy(stateOf(foreigner), stateOf(victim));
        foreigner.process().signal("CONT");
        Product.write(stateOf(victim).resolve("jeton").resolve("copied"), "");

        victim.start().awaitReady();

        assertThat(stateOf(victim).resolve("set-aside").resolve("copied")).exists();
        return nameOf(victim);
    }

    String deleteDenylist() {
        Region region = stage.any(stage.regions());
        List<Child> nodes = region.nodes().stream().map(Node::process).toList();
        nodes.forEach(stage.supervisor()::expectExit);
        try (Admin admin = region.kafka().admin()) {
            ProcessFaults.join(
                    admin.deleteTopics(List.of("jeton-denylist-changelog")).all());
        }
        stage.supervisor()
                .await(
                        "every node of " + region.name() + " to exit",
                        () -> nodes.stream().noneMatch(Child::isAlive));
        for (Child node : nodes) {
            assertThat(node.awaitExit())
                    .as("the exit status, with the output:%n%s", node.output())
                    .isEqualTo(1);
        }
        awaitEmptyGroup(region);
        Cli.withMasterKey(region.anyGateway().folder(), 0, "repair", "--kafka", region.bootstrapServers());
        region.nodes().forEach(Node::start);
        region.nodes().forEach(Node::awaitReady);
        return region.name();
    }

    // Until a processor's session has lapsed, the repair takes it for running.
    private void awaitEmptyGroup(Region region) {
        try (Admin admin = region.kafka().admin()) {
            stage.supervisor()
                    .await(
                            "the processors to leave their group",
                            () -> ProcessFaults.join(admin.describeConsumerGroups(List.of("jeton"))
                                            .all())
                                    .get("jeton")
                                    .members()
                                    .isEmpty());
        }
    }

    private static Path stateOf(Node node) {
        return node.dataDir().resolve("state");
    }

    private static void copy(Path from, Path to) {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
