package dev.jeton.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.jeton.benchmarks.load.Caller;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Reading;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Whether memory and stores level off while tokens come and go. */
@Command(name = "soak", description = "Issue, refresh and introspect short-lived tokens at a steady rate.")
final class Soak implements Callable<Integer> {
    private static final int READINGS = 10;

    @Option(names = "--minutes", description = "For how long.")
    private int minutes = 20;

    @Option(names = "--rate", description = "Requests a second.")
    private int rate = 4_000;

    @Option(names = "--issue-only", description = "Only issue references, by client credentials.")
    private boolean issueOnly;

    @Override
    public Integer call() throws IOException {
        try (Node jeton = Subject.start("soak").awaitReady()) {
            Target references = Subject.target(jeton, "reference", "short");
            Target jwts = Subject.target(jeton, "ES256", "short");
            AtomicReference<String> latest =
                    new AtomicReference<>(references.issue(1).get(0));
            IntFunction<Caller> mix = i -> switch (issueOnly ? 0 : i % 4) {
                case 0 -> references.issuing(latest::set);
                case 1 -> references.introspecting(() -> requireNonNull(latest.get()), true);
                case 2 -> jwts.issuingAndRevoking();
                default -> (i % 8 == 3 ? references : jwts).refreshing();
            };
            System.out.println(
                    "| Minute | Resident MB | Stored entries | Swept entries | RocksDB MB | Log MB | Changelogs MB | Events MB | The broker's other MB"
                            + " | p99 ms | Failures |\n|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
            try (Load load = new Load(jeton.port(), Method.CONNECTIONS, mix)) {
                load.warmUp(Duration.ofSeconds(12));
                for (int i = 1; i <= READINGS; i++) {
                    Reading reading =
                            load.onSchedule(rate, Duration.ofMinutes(minutes).dividedBy(READINGS));
                    report((double) minutes * i / READINGS, reading, jeton);
                }
            }
        }
        return 0;
    }

    private static void report(double minute, Reading reading, Node jeton) throws IOException {
        long log = megabytesUnder(jeton, "kafka/jeton.log-0");
        long events = megabytesUnder(jeton, "kafka/jeton.events-0");
        long changelogs = 0;
        for (String topic : TopicSpec.CHANGELOGS.all()) {
            changelogs += megabytesUnder(jeton, "kafka/" + topic + "-0");
        }
        Figures.print(
                "| %.0f | %d | %,.0f | %,.0f | %d | %d | %d | %d | %d | %.1f | %d |",
                minute,
                Subject.residentMb(jeton.process()),
                jeton.metric("jeton_store_entries"),
                jeton.metric("jeton_sweep_removed_total"),
                megabytesUnder(jeton, "state"),
                log,
                changelogs,
                events,
                megabytesUnder(jeton, "kafka") - log - changelogs - events,
                reading.p99Millis(),
                reading.failures());
    }

    private static long megabytesUnder(Node jeton, String folder) throws IOException {
        return Subject.bytesUnder(jeton, folder) / 1_000_000;
    }
}
