package dev.jeton.processor.stream;

import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Has a stream thread commit soon after a revocation, instead of at the end of its interval, since the mirror copies only what is
 * committed. A commit blocks the thread, so it is asked for only between polls, and a gap follows it. Each stream thread has its own.
 */
final class EarlyCommits {
    static final Duration LEAST_GAP = Duration.ofMillis(20);

    // Streams gives a processor no way to the consumer of its thread.
    private static final ThreadLocal<EarlyCommits> CURRENT =
            ThreadLocal.withInitial(() -> new EarlyCommits(System::nanoTime));

    private final LongSupplier nanos;

    /** The tasks that want a commit, each as the call that asks Streams for it. */
    private final Set<Runnable> wanted = new HashSet<>();

    private long lastNanos;
    private boolean requested;

    EarlyCommits(LongSupplier nanos) {
        this.nanos = nanos;
        lastNanos = nanos.getAsLong() - LEAST_GAP.toNanos();
    }

    static EarlyCommits ofThisThread() {
        return CURRENT.get();
    }

    void want(Runnable commit) {
        wanted.add(commit);
    }

    /** For a task that is closing. */
    void forget(Runnable commit) {
        wanted.remove(commit);
    }

    /** Call it before each poll. Returns how long that may take at most, if a commit is wanted. */
    Optional<Duration> beforePoll() {
        if (requested) {
            // The gap counts from the end of the commit, which may take longer than the gap itself.
            requested = false;
            lastNanos = nanos.getAsLong();
        }
        return untilDue();
    }

    private Optional<Duration> untilDue() {
        return wanted.isEmpty()
                ? Optional.empty()
                : Optional.of(Duration.ofNanos(Math.max(0, lastNanos + LEAST_GAP.toNanos() - nanos.getAsLong())));
    }

    void afterPoll() {
        if (untilDue().filter(Duration::isZero).isPresent()) {
            wanted.forEach(Runnable::run);
            wanted.clear();
            requested = true;
        }
    }
}
