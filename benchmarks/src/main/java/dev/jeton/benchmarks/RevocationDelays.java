package dev.jeton.benchmarks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Target;
import java.io.IOException;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.HdrHistogram.Histogram;

/** The time from each revocation's 200 until somebody else refuses the token. */
final class RevocationDelays {
    private RevocationDelays() {}

    // Revocations go out at a steady 50 a second, so that they fall on every moment of a commit interval.
    static void print(String where, Target target, List<String> all, Predicate<String> isRefused) throws IOException {
        Histogram delays = new Histogram(3);
        Iterator<String> tokens = all.iterator();
        Deque<Map.Entry<String, Long>> answered = new ConcurrentLinkedDeque<>();
        CompletableFuture<Void> watching = CompletableFuture.runAsync(() -> {
            while (delays.getTotalCount() < all.size()) {
                Map.Entry<String, Long> oldest = answered.peek();
                if (oldest != null && isRefused.test(oldest.getKey())) {
                    delays.recordValue(NANOSECONDS.toMillis(
                            System.nanoTime() - answered.remove().getValue()));
                } else {
                    LockSupport.parkNanos(MILLISECONDS.toNanos(2));
                }
            }
        });
        try (Load load = new Load(
                target.port(),
                1,
                i -> target.revoking(tokens::next, token -> answered.add(Map.entry(token, System.nanoTime()))))) {
            while (tokens.hasNext()) {
                load.exactly(1);
                LockSupport.parkNanos(MILLISECONDS.toNanos(20));
            }
        }
        watching.orTimeout(30, SECONDS).join();
        Figures.print(
                "From a revocation's 200 to its refusal %s, over %d: median %d ms, p99 %d ms, most %d ms",
                where,
                delays.getTotalCount(),
                delays.getValueAtPercentile(50),
                delays.getValueAtPercentile(99),
                delays.getMaxValue());
    }
}
