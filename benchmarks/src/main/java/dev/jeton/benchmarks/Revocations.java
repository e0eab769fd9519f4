package dev.jeton.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Reading;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Node;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import dev.jeton.verifier.Verification.Valid;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.ParseException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What revocation costs an offline verifier. */
@Command(
        name = "revocations",
        description = "The delay from a revocation to its refusal at a verifier, and the cost of a large denylist.")
final class Revocations implements Callable<Integer> {
    private static final int SAMPLE = 1_000;
    private static final int ISSUES_A_SECOND = 2_000;
    private static final int ROUNDS = 15;

    @Option(names = "--denied", description = "The size of the large denylist.")
    private int denied = 1_000_000;

    @Override
    public Integer call() throws Exception {
        try (Node jeton = Subject.start("revocations").awaitReady()) {
            Target target = Subject.target(jeton, "ES256", "app");
            TokenVerifier.Builder builder = Subject.verifierOf(jeton);
            try (TokenVerifier verifier = builder.build()) {
                verifier.awaitReady(Duration.ofSeconds(30));
                Predicate<String> isRefused = token -> verifier.verify(token) instanceof Verification.Invalid;
                warmUp(jeton, target, isRefused);
                RevocationDelays.print("at a verifier", target, target.issue(SAMPLE), isRefused);
                besideIssues(jeton, target, isRefused);
            }
            cost(target, builder);
        }
        return 0;
    }

    private static void warmUp(Node jeton, Target target, Predicate<String> isRefused) throws IOException {
        Target references = Subject.target(jeton, "reference", "app");
        try (Load load = new Load(
                target.port(), 64, i -> i % 8 == 0 ? target.issuingAndRevoking() : references.issuing(token -> {}))) {
            load.onSchedule(2 * ISSUES_A_SECOND, Duration.ofSeconds(30));
        }
        RevocationDelays.print("while warming up", target, target.issue(SAMPLE / 2), isRefused);
    }

    private static void besideIssues(Node jeton, Target target, Predicate<String> isRefused) throws IOException {
        List<String> tokens = target.issue(SAMPLE);
        Target references = Subject.target(jeton, "reference", "app");
        try (Load load = new Load(target.port(), 64, i -> references.issuing(token -> {}))) {
            CompletableFuture<Reading> issuing = CompletableFuture.supplyAsync(
                    () -> {
                        try {
                            return load.onSchedule(ISSUES_A_SECOND, Duration.ofSeconds(45));
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                    },
                    task -> new Thread(task).start());
            RevocationDelays.print("at a verifier, beside issues", target, tokens, isRefused);
            boolean throughout = !issuing.isDone();
            Figures.print(
                    "Issued meanwhile: %.0f a second, %s",
                    issuing.join().rate(), throughout ? "throughout" : "but not to the end");
        }
    }

    // The entries come from a stand-in feed, since a million real revocations would only measure the same table.
    private void cost(Target target, TokenVerifier.Builder builder) throws Exception {
        List<String> tokens = target.issue(200);
        try (InputStream in =
                        target.tokenUrl().resolve("connect/jwk_uri").toURL().openStream();
                FilledFeed feed = new FilledFeed(denied, new String(in.readAllBytes(), UTF_8))) {
            long before = usedHeap();
            try (TokenVerifier verifier = builder.gateway(feed.url()).build()) {
                verifier.awaitReady(Duration.ofMinutes(2));
                System.out.printf("Heap for %,d denied tokens: %d MB%n", denied, (usedHeap() - before) / 1_000_000);
                JWSVerifier bare = new ECDSAVerifier(JWKSet.parse(feed.keySet())
                        .getKeyByKeyId(
                                SignedJWT.parse(tokens.get(0)).getHeader().getKeyID())
                        .toECKey());
                compare(tokens, token -> isSigned(token, bare), token -> verifier.verify(token) instanceof Valid);
            }
        }
    }

    // In turns, so that a change in the machine's speed falls on both.
    private static void compare(List<String> tokens, Predicate<String> bare, Predicate<String> whole) {
        List<Double> bareTimes = new ArrayList<>();
        List<Double> ratios = new ArrayList<>();
        for (int round = -2 * ROUNDS; round < ROUNDS; round++) {
            double bareTime = microsEach(tokens, bare);
            double wholeTime = microsEach(tokens, whole);
            if (round >= 0) {
                bareTimes.add(bareTime);
                ratios.add(wholeTime / bareTime);
            }
        }
        Collections.sort(bareTimes);
        Collections.sort(ratios);
        System.out.printf(
                "ES256 on the JDK's provider: the bare signature takes %.0f us, and a whole check %.3f times that (range %.3f-%.3f)%n",
                bareTimes.get(ROUNDS / 2), ratios.get(ROUNDS / 2), ratios.get(0), ratios.get(ROUNDS - 1));
    }

    private static double microsEach(List<String> tokens, Predicate<String> check) {
        long start = System.nanoTime();
        if (!tokens.stream().allMatch(check)) {
            throw new IllegalStateException("a good token was refused");
        }
        return (System.nanoTime() - start) / 1e3 / tokens.size();
    }

    private static boolean isSigned(String token, JWSVerifier verifier) {
        try {
            return SignedJWT.parse(token).verify(verifier);
        } catch (ParseException | JOSEException e) {
            return false;
        }
    }

    private static long usedHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
