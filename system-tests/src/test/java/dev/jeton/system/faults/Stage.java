package dev.jeton.system.faults;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** What every fault works with: the regions, the watch over their processes, and the seeded choices. */
record Stage(List<Region> regions, Supervisor supervisor, Probes probes, Random random) {
    static Stage of(List<Region> regions, List<Mirror> mirrors, long seed) {
        Supervisor supervisor = new Supervisor(() -> {
            List<Child> processes = new ArrayList<>();
            for (Region region : regions) {
                region.brokers().stream().map(Broker::process).forEach(processes::add);
                region.nodes().stream().map(Node::process).forEach(processes::add);
            }
            mirrors.stream().map(Mirror::process).forEach(processes::add);
            return processes;
        });
        return new Stage(regions, supervisor, new Probes(regions, supervisor), new Random(seed));
    }

    /** The region that has several brokers, processors and gateways. */
    Region cluster() {
        return regions.get(0);
    }

    <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** A processor of the cluster that serves a partition. */
    Node anyOwner() {
        List<Node> owners = new ArrayList<>();
        supervisor.await("an owner", () -> {
            owners.clear();
            return owners.addAll(cluster().processors().stream()
                    .filter(node -> node.metric("jeton_partitions_serving") > 0)
                    .toList());
        });
        // One draw however many there are, so that the later choices depend on the seed alone.
        return owners.get((int) (random.nextDouble() * owners.size()));
    }

    /** Lets a fault last for a seeded time between these bounds. */
    void holdSeconds(int least, int most) {
        supervisor.hold(Duration.ofMillis(random.nextInt(least * 1000, most * 1000)));
    }
}
