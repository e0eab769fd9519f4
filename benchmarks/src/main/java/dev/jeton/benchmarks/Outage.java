package dev.jeton.benchmarks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Reading;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What callers see while Kafka is gone. */
@Command(name = "outage", description = "Kill the only broker under load, and start it again.")
final class Outage implements Callable<Integer> {
    @Option(names = "--seconds", description = "How long Kafka stays down.")
    private int seconds = 30;

    @Override
    public Integer call() throws IOException {
        try (Broker broker = Broker.lone(Subject.folder("outage-broker"), Map.of())
                        .start()
                        .awaitReady();
                Node jeton =
                        Subject.start("outage", "--kafka", broker.address()).awaitReady()) {
            Target target = Subject.target(jeton, "reference", "app");
            Supplier<String> tokens = Target.anyOf(target.issue(1_000));
            try (Load load = new Load(
                    target.port(),
                    512,
                    i -> i % 2 == 0 ? target.issuing(token -> {}) : target.introspecting(tokens, true))) {
                load.flatOut(Duration.ofSeconds(10));
                long before = Subject.peakResidentMb(jeton.process());
                broker.process().kill();
                Reading down = load.flatOut(Duration.ofSeconds(seconds));
                System.out.printf(
                        "While down: %,d answers of 503, the slowest after %.1f s, and %d wrong answers%n",
                        down.refused().getTotalCount(), down.refused().getMaxValue() / 1e6, down.wrong());
                System.out.printf(
                        "Peak resident memory: %d MB before, %d MB after%n",
                        before, Subject.peakResidentMb(jeton.process()));
            }
            broker.start().awaitReady();
            System.out.printf(
                    "Service resumed %.1f s after the broker was ready%n", secondsUntilServing(target, tokens));
        }
        return 0;
    }

    private static double secondsUntilServing(Target target, Supplier<String> tokens) throws IOException {
        long start = System.nanoTime();
        try (Load load = new Load(
                target.port(),
                32,
                i -> i % 2 == 0 ? target.issuing(token -> {}) : target.introspecting(tokens, true))) {
            while (load.exactly(32).failures() > 0) {
                if (System.nanoTime() - start > SECONDS.toNanos(120)) {
                    throw new IOException("service did not resume");
                }
                LockSupport.parkNanos(MILLISECONDS.toNanos(50));
            }
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
