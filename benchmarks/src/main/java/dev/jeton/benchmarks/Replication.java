package dev.jeton.benchmarks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** How soon one region's facts count in another. */
@Command(
        name = "regions",
        description = "The delay of a revocation between two regions, and the time to drain a backlog.")
final class Replication implements Callable<Integer> {
    private static final int SAMPLE = 1_000;
    private static final int BACKLOG = 100_000;

    @Override
    public Integer call() throws IOException {
        try (Broker euKafka = Broker.lone(Subject.folder("eu-broker"), Map.of())
                        .start()
                        .awaitReady();
                Broker usKafka = Broker.lone(Subject.folder("us-broker"), Map.of())
                        .start()
                        .awaitReady();
                Node eu = Subject.start("eu", "--region", "eu", "--kafka", euKafka.address())
                        .awaitReady();
                Node us = Subject.startBeside(eu, "us", "--region", "us", "--kafka", usKafka.address())
                        .awaitReady();
                Child mirror = Product.run(
                        Subject.folder("mirror"),
                        Map.of(),
                        List.of(
                                "mirror",
                                "--region",
                                "eu=" + euKafka.address(),
                                "--region",
                                "us=" + usKafka.address()))) {
            Stream.of(eu, us).forEach(node -> node.process().awaitOutput("Merging the facts"));
            Target home = Subject.target(eu, "reference", "app");
            Target abroad = Subject.target(us, "reference", "app");

            mirror.signal("STOP");
            String last = home.issue(BACKLOG).get(BACKLOG - 1);
            long start = System.nanoTime();
            mirror.signal("CONT");
            while (us.metric("jeton_mirrored_facts_total") < BACKLOG || !abroad.says(last, true)) {
                if (Figures.secondsSince(start) > 300) {
                    throw new IOException("the backlog did not drain");
                }
                LockSupport.parkNanos(MILLISECONDS.toNanos(100));
            }
            Figures.print("A backlog of %,d facts drained in %.1f s", BACKLOG, Figures.secondsSince(start));

            revokeAtHome(eu, us);
        }
        return 0;
    }

    private static void revokeAtHome(Node home, Node abroad) throws IOException {
        Target target = Subject.target(home, "ES256", "app");
        try (TokenVerifier verifier = Subject.verifierOf(home)
                .gateway(URI.create(abroad.realmUrl("ES256")))
                .build()) {
            verifier.awaitReady(Duration.ofSeconds(30));
            for (String where : List.of("while warming up", "while warming up", "at a verifier of the other region")) {
                List<String> tokens = target.issue(SAMPLE);
                if (!tokens.stream().allMatch(token -> verifier.verify(token) instanceof Verification.Valid)) {
                    throw new IOException("a token is not valid in the other region");
                }
                RevocationDelays.print(
                        where, target, tokens, token -> verifier.verify(token) instanceof Verification.Invalid);
            }
        }
    }
}
