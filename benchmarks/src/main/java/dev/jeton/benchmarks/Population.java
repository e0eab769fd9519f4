package dev.jeton.benchmarks;

import static dev.jeton.benchmarks.Figures.print;
import static dev.jeton.benchmarks.Figures.secondsSince;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What many live tokens cost. */
@Command(name = "population", description = "Look-ups, memory, disk and restart time with many live tokens.")
final class Population implements Callable<Integer> {
    private static final int FEW = 1_000;
    private static final int BRIEF = 50_000;

    @Mixin
    private Method method = new Method();

    @Option(names = "--tokens", description = "How many live tokens.")
    private int count = 1_000_000;

    @Override
    public Integer call() throws IOException {
        long start = System.nanoTime();
        try (Node jeton = Subject.start("population").awaitReady()) {
            print("First start to ready: %.1f s%n", secondsSince(start));
            Target target = Subject.target(jeton, "reference", "app");
            CpuWatch cpu = new CpuWatch(jeton.process());
            start = System.nanoTime();
            List<String> tokens = target.issue(count);
            String filling = Figures.format(
                    "Issued at %,.0f/s, for %d us of CPU each",
                    count / secondsSince(start), cpu.microsForEachOf(count));
            compareLookUps(target, tokens, jeton.dataDir().resolve("state"));
            print("%n%s", filling);
            print("Peak resident memory: %d MB", Subject.peakResidentMb(jeton.process()));
            print(
                    "Disk per token: %d bytes in RocksDB, %d in its changelog, %d in the events",
                    Subject.bytesUnder(jeton, "state") / count,
                    Subject.bytesUnder(jeton, "kafka/jeton-cts-changelog-0") / count,
                    Subject.bytesUnder(jeton, "kafka/jeton.events-0") / count);
            Administration administration = new Administration(jeton);
            administration.measurePages();
            drain(jeton);
            jeton.process().kill();
            start = System.nanoTime();
            jeton.start().awaitReady();
            print("Kill -9 to ready: %.1f s", secondsSince(start));
            try (Load load = lookUps(target, tokens, true)) {
                print(
                        "Tokens not active afterwards, of 20,000 drawn: %d",
                        load.exactly(20_000).failures());
            }
            administration.measureRevocation(target, tokens);
        }
        return 0;
    }

    /** Against a second Jeton that has few tokens. */
    private void compareLookUps(Target large, List<String> many, Path stores) throws IOException {
        try (Node other = Subject.start("population-few").awaitReady()) {
            Target small = Subject.target(other, "reference", "app");
            List<String> few = small.issue(FEW);
            readIntoPageCache(stores);
            System.out.println(Method.HEADER);
            for (boolean hits : List.of(true, false)) {
                String name = hits ? "Hits among %,d" : "Misses among %,d";
                try (Load amongFew = lookUps(small, few, hits);
                        Load amongMany = lookUps(large, many, hits)) {
                    method.inTurns(
                            List.of(Figures.format(name, FEW), Figures.format(name, count)),
                            List.of(amongFew, amongMany));
                }
            }
        }
    }

    /** Reads every file once. A host may drop pages that lay idle during the filling, and the look-ups would then time its disk. */
    private static void readIntoPageCache(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                Files.copy(file, OutputStream.nullOutputStream());
            }
        } catch (NoSuchFileException | UncheckedIOException compactedMeanwhile) {
            readIntoPageCache(folder);
        }
    }

    private static Load lookUps(Target target, List<String> tokens, boolean hits) throws IOException {
        Supplier<String> known = Target.anyOf(tokens);
        Supplier<String> invented =
                () -> known.get().substring(0, 15) + known.get().substring(0, 11) + "A";
        return new Load(target.port(), Method.CONNECTIONS, i -> target.introspecting(hits ? known : invented, hits));
    }

    private static void drain(Node jeton) throws IOException {
        double before = jeton.metric("jeton_sweep_removed_total", "cts");
        Subject.target(jeton, "reference", "brief").issue(BRIEF);
        long start = System.nanoTime();
        while (jeton.metric("jeton_sweep_removed_total", "cts") - before < BRIEF) {
            if (secondsSince(start) > 60) {
                throw new IOException("the store did not drain");
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(100));
        }
        print("%,d tokens of 2 s were swept %.1f s after the last was issued", BRIEF, secondsSince(start));
    }
}
