package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Reading;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the cost of a token moves with the number of partitions. */
@Command(
        name = "partitions",
        description = "The rate, CPU and bytes of an issued reference, by the number of partitions.")
final class Partitions implements Callable<Integer> {
    @Mixin
    private Method method = new Method();

    @Option(names = "--counts", split = ",", description = "The numbers of partitions.")
    private List<Integer> counts = List.of(1, 4, 16, 64);

    @Override
    public Integer call() throws IOException {
        System.out.println(
                "| Partitions | Issued /s | CPU us each | Changelog bytes each | p99 ms | Failures |\n|--:|--:|--:|--:|--:|--:|");
        for (int count : counts) {
            try (Node jeton = Subject.start("partitions", "--partitions", String.valueOf(count))
                    .awaitReady()) {
                measure(jeton, count);
            }
        }
        return 0;
    }

    private void measure(Node jeton, int count) throws IOException {
        Target target = Subject.target(jeton, "reference", "app");
        try (Load load = new Load(target.port(), Method.CONNECTIONS, i -> target.issuing(token -> {}))) {
            method.warmUp(load);
            long bytes = changelogBytes(jeton, count);
            Duration cpu = Subject.cpuTime(jeton.process());
            Reading reading = load.flatOut(method.runTime());
            long tokens = reading.correct().getTotalCount();
            Figures.print(
                    "| %d | %,.0f | %d | %d | %.1f | %d |",
                    count,
                    reading.rate(),
                    Subject.cpuTime(jeton.process())
                                    .minus(cpu)
                                    .dividedBy(tokens)
                                    .toNanos()
                            / 1_000,
                    (changelogBytes(jeton, count) - bytes) / tokens,
                    reading.p99Millis(),
                    reading.failures());
        }
    }

    private static long changelogBytes(Node jeton, int count) throws IOException {
        long bytes = 0;
        for (int partition = 0; partition < count; partition++) {
            bytes += Subject.bytesUnder(jeton, "kafka/jeton-cts-changelog-" + partition);
        }
        return bytes;
    }
}
