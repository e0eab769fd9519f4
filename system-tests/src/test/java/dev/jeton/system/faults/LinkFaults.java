package dev.jeton.system.faults;

import static dev.jeton.system.faults.ProcessFaults.nameOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Link;
import dev.jeton.system.support.Link.Cut;
import java.util.ArrayList;
import java.util.List;

/** Links between processes that are cut while both ends go on running. Each method mends what it breaks. */
final class LinkFaults {
    private final Stage stage;
    private final TwoRegions deployment;

    LinkFaults(Stage stage, TwoRegions deployment) {
        this.stage = stage;
        this.deployment = deployment;
    }

    /** Until another has taken over. Gateways can still reach it, so only its lease keeps it from answering. */
    String cutProcessorFromKafka() {
        Node victim = stage.anyOwner();
        Cut how = cut(linksToKafka(victim), () -> {
            stage.holdSeconds(2, 3);
            stage.probes().awaitService(deployment.eu);
        });
        stage.probes().awaitHealth(victim);
        return nameOf(victim) + ", " + how;
    }

    String cutGatewayFromKafka() {
        Node victim = stage.any(deployment.eu.gateways());
        return nameOf(victim) + ", " + cut(linksToKafka(victim), () -> stage.holdSeconds(2, 7));
    }

    String cutGatewayFromProcessor() {
        Node gateway = stage.any(deployment.eu.gateways());
        Node owner = stage.anyOwner();
        List<Link> links = deployment.network.links(gateway.folder(), List.of(owner.internalPort()));
        return nameOf(gateway) + " from " + nameOf(owner) + ", " + cut(links, () -> stage.holdSeconds(2, 7));
    }

    /** Each mirror loses its source, and neither region can ask the other. */
    String cutRegions() {
        List<Link> links = new ArrayList<>(deployment.regionUrls);
        for (Mirror mirror : deployment.mirrors) {
            links.addAll(deployment.network.links(
                    mirror.folder(), TwoRegions.portsOf(mirror.source().brokers())));
        }
        return cut(links, () -> stage.holdSeconds(3, 8)).toString();
    }

    private List<Link> linksToKafka(Node node) {
        return deployment.network.links(node.folder(), TwoRegions.portsOf(deployment.eu.brokers()));
    }

    private Cut cut(List<Link> links, Runnable meanwhile) {
        assertThat(links).as("links that carry a connection").anyMatch(Link::isInUse);
        Cut how = stage.any(List.of(Cut.values()));
        links.forEach(link -> link.cut(how));
        meanwhile.run();
        links.forEach(Link::mend);
        return how;
    }
}
