package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** How long a dead processor's partitions are out of service. */
@Command(
        name = "failover",
        description = "Kill one of two processors under load, on a broker with Kafka's default time-outs.")
final class Failover implements Callable<Integer> {
    private static final int PARTITIONS = 4;

    /** Kafka's own values for what {@code jeton broker} shortens. */
    private static final Map<String, String> DEFAULTS = Map.of(
            "transaction.abort.timed.out.transaction.cleanup.interval.ms",
            "10000",
            "group.initial.rebalance.delay.ms",
            "3000",
            "broker.heartbeat.interval.ms",
            "2000",
            "add.partitions.to.txn.retry.backoff.ms",
            "20");

    @Option(names = "--kills", description = "How many times to do it.")
    private int kills = 5;

    @Override
    public Integer call() throws IOException {
        try (Broker broker = new Broker(Subject.folder("failover-broker"), Product.freePort(), Map.of(), DEFAULTS)
                        .start()
                        .awaitReady();
                Node first = start("first", "processor", broker).awaitReady();
                Node second = start("second", "processor", broker).awaitReady();
                Node gateway = start("gateway", "gateway", broker).awaitReady()) {
            Target target = Subject.target(gateway, "reference", "app");
            for (int kill = 0; kill < kills; kill++) {
                Node victim = kill % 2 == 0 ? first : second;
                loadUntilServing(target, victim);
                measure(target, victim);
                victim.start().awaitReady();
            }
        }
        return 0;
    }

    private static Node start(String name, String role, Broker broker) {
        return Subject.start(
                "failover-" + name, "--role", role, "--kafka", broker.address(), "--partitions", "" + PARTITIONS);
    }

    private static void loadUntilServing(Target target, Node processor) throws IOException {
        long start = System.nanoTime();
        try (Load load = new Load(target.port(), 8, i -> target.issuingAndRevoking())) {
            do {
                if (Figures.secondsSince(start) > 180) {
                    throw new IOException("the processor did not get its share");
                }
                load.onSchedule(200, Duration.ofSeconds(10));
            } while (processor.metric("jeton_partitions_serving") < PARTITIONS / 2);
        }
    }

    // So many tokens that every partition has some. A revocation waits longer than a read, since it waits out the old
    // lease.
    private static void measure(Target target, Node victim) throws IOException {
        List<String> tokens = target.issue(16 * PARTITIONS);
        Deque<String> left = new ArrayDeque<>(tokens);
        Set<String> revoked = new HashSet<>();
        try (Load load = new Load(target.port(), tokens.size(), i -> target.revoking(left::remove, revoked::add))) {
            long start = System.nanoTime();
            victim.process().kill();
            while (!left.isEmpty()) {
                if (Figures.secondsSince(start) > 60) {
                    throw new IOException("some partition did not serve again");
                }
                load.exactly(left.size());
                tokens.stream().filter(token -> !revoked.contains(token)).forEach(left::add);
            }
            Figures.print(
                    "From kill -9 until every partition had answered a revocation: %.2f s",
                    Figures.secondsSince(start));
        }
    }
}
