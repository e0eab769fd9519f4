package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Caller;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Reading;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import picocli.CommandLine.Option;

/** How a rate is measured: warm until flat, then several runs. */
final class Method {
    static final int CONNECTIONS = 64;
    private static final Duration LEAD_IN = Duration.ofMillis(500);
    static final String HEADER = "| Workload | Median /s | Range | p99 ms | Failures |\n|---|--:|--:|--:|--:|";

    @Option(names = "--runs", description = "Measured runs of each workload.")
    private int runs = 3;

    @Option(names = "--seconds", description = "The length of a run.")
    private int seconds = 5;

    @Option(names = "--warm-up", description = "The longest warm-up of a workload, in seconds.")
    private int warmUp = 90;

    /** The runs of one workload, slowest first. */
    record Result(List<Reading> readings) {
        Reading median() {
            return readings.get(readings.size() / 2);
        }

        /** The median of the runs' p99, and their range. */
        String p99() {
            double[] all =
                    readings.stream().mapToDouble(Reading::p99Millis).sorted().toArray();
            long failures = readings.stream().mapToLong(Reading::failures).sum();
            return Figures.format("%.1f (%.1f-%.1f)", all[all.length / 2], all[0], all[all.length - 1])
                    + (failures == 0 ? "" : ", " + failures + " failures");
        }

        String row(String name) {
            return Figures.format(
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
        try (Load load = new Load(port, CONNECTIONS, callers)) {
            return measure(name, load);
        }
    }

    void warmUp(Load load) throws IOException {
        load.warmUp(Duration.ofSeconds(warmUp));
    }

    /** For loads that are warm. They take turns. */
    List<Result> onSchedule(double perSecond, List<Load> loads) throws IOException {
        List<Result> results =
                loads.stream().map(load -> new Result(new ArrayList<>())).toList();
        for (int run = 0; run < runs; run++) {
            for (int i = 0; i < loads.size(); i++) {
                results.get(i)
                        .readings()
                        .add(loads.get(i).onSchedule(perSecond, runTime().dividedBy(2)));
            }
        }
        return results;
    }

    Result measure(String name, Load load) throws IOException {
        return inTurns(List.of(name), List.of(load)).get(0);
    }

    /** The loads take turns run by run, so that a machine whose speed drifts treats them alike. */
    List<Result> inTurns(List<String> names, List<Load> loads) throws IOException {
        List<List<Reading>> readings = new ArrayList<>();
        for (Load load : loads) {
            warmUp(load);
            readings.add(new ArrayList<>());
        }
        for (int run = 0; run < runs; run++) {
            for (int i = 0; i < loads.size(); i++) {
                if (loads.size() > 1) {
                    // Not counted: it opens connections again that the server has closed meanwhile.
                    loads.get(i).flatOut(LEAD_IN);
                }
                readings.get(i).add(loads.get(i).flatOut(runTime()));
            }
        }
        List<Result> results = new ArrayList<>();
        for (int i = 0; i < loads.size(); i++) {
            readings.get(i).sort(Comparator.comparingDouble(Reading::rate));
            results.add(new Result(readings.get(i)));
            System.out.println(results.get(i).row(names.get(i)));
        }
        return results;
    }
}
