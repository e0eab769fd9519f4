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

/** What callers see when they ask for far more than the server can give. */
@Command(name = "overload", description = "Offer many times the sustainable load, and then the usual again.")
final class Overload implements Callable<Integer> {
    @Mixin
    private Method method = new Method();

    @Option(names = "--connections", description = "Each asks again as soon as it has any answer.")
    private int connections = 4_000;

    @Override
    public Integer call() throws IOException {
        try (Node jeton = Subject.start("overload").awaitReady()) {
            System.out.println(
                    "| Issuing | Sustainable /s | Offered | Served /s | p99 of a 200 | p99 of a 503 | Wrong | Next 5 s |\n|---|--:|--:|--:|--:|--:|--:|--:|");
            for (String form : List.of("reference", "RS256")) {
                Target target = Subject.target(jeton, form, "app");
                try (Load usual = new Load(target.port(), Method.CONNECTIONS, i -> target.issuing(token -> {}))) {
                    method.warmUp(usual);
                    double sustainable = usual.flatOut(method.runTime()).rate();
                    Reading flood = flood(target);
                    Reading after = usual.flatOut(Duration.ofSeconds(5));
                    double offered =
                            flood.rate() + flood.failures() * 1e9 / flood.time().toNanos();
                    Figures.print(
                            "| %s | %,.0f | %.1f x | %,.0f | %.0f ms | %.0f ms | %d | %,.0f/s, %d failures |",
                            form,
                            sustainable,
                            offered / sustainable,
                            flood.rate(),
                            flood.p99Millis(),
                            flood.refused().getValueAtPercentile(99) / 1e3,
                            flood.wrong(),
                            after.rate(),
                            after.failures());
                }
            }
            Figures.print("%nPeak resident memory: %d MB", Subject.peakResidentMb(jeton.process()));
        }
        return 0;
    }

    private Reading flood(Target target) throws IOException {
        try (Load load = new Load(target.port(), connections, i -> target.issuing(token -> {}))) {
            // Not counted: it has the connecting, and compiles the refusal.
            load.flatOut(Duration.ofSeconds(8));
            return load.flatOut(Duration.ofSeconds(15));
        }
    }
}
