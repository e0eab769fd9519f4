package dev.jeton.benchmarks;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What Jeton costs before anyone uses it. */
@Command(
        name = "footprint",
        description = "The time of the first start and of later ones, and the CPU that an idle Jeton takes.")
final class Footprint implements Callable<Integer> {
    private static final int RESTARTS = 3;

    @Option(
            names = "--idle",
            description = "For how many seconds it is left alone before its CPU is measured, and then measured.")
    private int idleSeconds = 60;

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (DirectoryStream<Path> archives = Files.newDirectoryStream(
                Product.COMMAND.resolveSibling("../lib").normalize(), "*.jsa")) {
            archives.forEach(Product::delete);
        }
        long start = System.nanoTime();
        try (Node jeton = Subject.start("footprint").awaitReady()) {
            Figures.print("A first start: %.1f s", Figures.secondsSince(start));
            // As the server would have had it done.
            try (Child sharing = Product.run(Subject.folder("footprint-sharing"), Map.of(), List.of("share-classes"))) {
                sharing.awaitOutput("Wrote");
            }
            for (int i = 0; i < RESTARTS; i++) {
                jeton.process().stop();
                start = System.nanoTime();
                jeton.start().awaitReady();
                Figures.print("A later start: %.1f s", Figures.secondsSince(start));
            }
            Duration idle = Duration.ofSeconds(idleSeconds);
            Thread.sleep(idle.toMillis());

            Figures.print("Idle: %.1f%% of a core", CpuWatch.percentOfACore(jeton.process(), idle));
        }
        return 0;
    }
}
