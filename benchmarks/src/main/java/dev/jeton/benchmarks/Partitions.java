package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Caller;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Reading;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the cost of a token moves with the number of partitions. */
@Command(
        name = "partitions",
        description = "The cost of issuing, of refreshing and of doing nothing, by the number of partitions.")
final class Partitions implements Callable<Integer> {
    private static final Duration REST = Duration.ofSeconds(8);

    /** A run, and what each of its answers took. */
    private record Cost(Reading reading, long cpuMicros, long changelogBytes) {}

    @Mixin
    private Method method = new Method();

    @Option(names = "--counts", split = ",", description = "The numbers of partitions.")
    private List<Integer> counts = List.of(1, 4, 16, 64);

    @Override
    public Integer call() throws IOException, InterruptedException {
        System.out.println("| Partitions | Issued /s | CPU us each | Changelog bytes each | Refreshed /s | CPU us each"
                + " | At rest, percent of a core | Resident MB | Failures |\n|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        for (int count : counts) {
            try (Node jeton = Subject.start("partitions", "--partitions", String.valueOf(count))
                    .awaitReady()) {
                measure(jeton, count);
            }
        }
        return 0;
    }

    private void measure(Node jeton, int count) throws IOException, InterruptedException {
        Target target = Subject.target(jeton, "reference", "app");
        Cost issuing = costOf(i -> target.issuing(token -> {}), jeton, count);
        Cost refreshing = costOf(i -> target.refreshing(), jeton, count);
        // Soon after the last request, so that the ticks are at the pace that a cluster always keeps.
        Thread.sleep(REST.toMillis());

        Figures.print(
                "| %d | %,.0f | %d | %d | %,.0f | %d | %.0f | %d | %d |",
                count,
                issuing.reading().rate(),
                issuing.cpuMicros(),
                issuing.changelogBytes(),
                refreshing.reading().rate(),
                refreshing.cpuMicros(),
                CpuWatch.percentOfACore(jeton.process(), REST),
                Subject.residentMb(jeton.process()),
                issuing.reading().failures() + refreshing.reading().failures());
    }

    private Cost costOf(IntFunction<Caller> callers, Node jeton, int count) throws IOException {
        try (Load load = new Load(jeton.port(), Method.CONNECTIONS, callers)) {
            method.warmUp(load);
            long bytes = changelogBytes(jeton, count);
            CpuWatch cpu = new CpuWatch(jeton.process());
            Reading reading = load.flatOut(method.runTime());
            long answers = reading.correct().getTotalCount();
            return new Cost(reading, cpu.microsForEachOf(answers), (changelogBytes(jeton, count) - bytes) / answers);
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
