package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Caller;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Reading;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import picocli.CommandLine.Option;

/** How a rate is measured: warm until flat, then several runs. */
final class Method {
    static final int CONNECTIONS = 64;
    static final String HEADER = "| Workload | Median /s | Range | p99 ms | Failures |\n|---|--:|--:|--:|--:|";

    @Option(names = "--runs", description = "Measured runs of each workload.")
    private int runs = 3;

    @Option(names = "--seconds", description = "The length of a run.")
    private int seconds = 8;

    @Option(names = "--warm-up", description = "The longest warm-up of a workload, in seconds.")
    private int warmUp = 60;

    /** The runs of one workload, slowest first. */
    record Result(List<Reading> readings) {
        Reading median() {
            return readings.get(readings.size() / 2);
        }

        String row(String name) {
            return String.format(
                    Locale.ROOT,
                    "| %s | %,.0f | %,.0f-%,.0f | %.1f | %d |",
                    name,
                    median().rate(),
                    readings.get(0).rate(),
                    readings.get(readings.size() - 1).rate(),
                    median().p99Millis(),
                    readings.stream().mapToLong(Reading::failures).sum());
        }
    }

    Duration runTime() {
        return Duration.ofSeconds(seconds);
    }

    /** Prints the result as a row of a table, too. */
    Result measure(String name, int port, IntFunction<Caller> callers) throws IOException {
        List<Reading> readings = new ArrayList<>();
        try (Load load = new Load(port, CONNECTIONS, callers)) {
            load.warmUp(Duration.ofSeconds(warmUp));
            while (readings.size() < runs) {
                readings.add(load.flatOut(runTime()));
            }
        }
        readings.sort(Comparator.comparingDouble(Reading::rate));
        Result result = new Result(readings);
        System.out.println(result.row(name));
        return result;
    }
}
