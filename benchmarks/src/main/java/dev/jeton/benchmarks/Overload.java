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
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What callers see when they ask for far more than the server can give. */
@Command(name = "overload", description = "Offer many times the sustainable load, and then the usual again.")
final class Overload implements Callable<Integer> {
    private static final Duration FLOOD = Duration.ofSeconds(20);

    @Mixin
    private Method method = new Method();

    @Option(names = "--connections", description = "How many the flood may use.")
    private int connections = 4_000;

    @Option(names = "--requests", split = ",", description = "Any of jwt, reference and password.")
    private List<String> requests = List.of("jwt", "reference", "password");

    @Override
    public Integer call() throws IOException {
        try (Node jeton = Subject.start("overload").awaitReady()) {
            System.out.println("| Request | Sustainable /s | Offered | Served /s | A 200, ms: median, p99"
                    + " | A 503 | Wrong | Next 5 s |\n|---|--:|--:|--:|--:|--:|--:|--:|");
            Target references = Subject.target(jeton, "reference", "app");
            Target jwts = Subject.target(jeton, "RS256", "app");
            if (requests.contains("jwt")) {
                measure("Issue an RS256 JWT", jwts.port(), Method.CONNECTIONS, 10, i -> jwts.issuing(token -> {}));
            }
            if (requests.contains("reference")) {
                // Ten times this rate is more than an empty route can answer, so no generator on the same cores offers
                // it.
                measure("Issue a reference", jwts.port(), Method.CONNECTIONS, 2, i -> references.issuing(token -> {}));
            }
            if (requests.contains("password")) {
                // More would overfill the queue of passwords by themselves.
                measure("Check a password", jwts.port(), 4, 10, i -> references.loggingIn());
            }
            Figures.print("%nPeak resident memory: %d MB", Subject.peakResidentMb(jeton.process()));
        }
        return 0;
    }

    private void measure(String name, int port, int usualConnections, int times, IntFunction<Caller> callers)
            throws IOException {
        try (Load usual = new Load(port, usualConnections, callers)) {
            method.warmUp(usual);
            double sustainable = usual.flatOut(method.runTime()).rate();
            Reading flood;
            try (Load load = new Load(port, connections, callers)) {
                double perSecond = times * sustainable;
                // Not counted: it compiles the refusal.
                load.onSchedule(perSecond, Duration.ofSeconds(10));
                flood = load.onSchedule(perSecond, FLOOD);
            }
            Reading after = usual.flatOut(Duration.ofSeconds(5));
            long sent = flood.correct().getTotalCount() + flood.failures();
            Figures.print(
                    "| %s | %,.0f | %.1f x | %,.0f | %s | %s | %d | %,.0f/s, %d failures |",
                    name,
                    sustainable,
                    sent / sustainable / FLOOD.toSeconds(),
                    flood.rate(),
                    millis(flood.correct()),
                    millis(flood.refused()),
                    flood.wrong(),
                    after.rate(),
                    after.failures());
        }
    }

    private static String millis(Histogram micros) {
        return Figures.format(
                "%,.0f, %,.0f", micros.getValueAtPercentile(50) / 1e3, micros.getValueAtPercentile(99) / 1e3);
    }
}
