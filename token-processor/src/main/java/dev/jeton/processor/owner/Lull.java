package dev.jeton.processor.owner;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * A time in which nobody waits for the log to be applied, as when tokens are only being issued. Stream threads may then
 * rest between polls, and fetch many batches at once. Thread-safe.
 */
public final class Lull {
    /** Callers who wait more often than this never meet a resting thread. */
    static final Duration BEGINS_AFTER = Duration.ofMillis(100);

    private final LongSupplier nanos;
    private long endedNanos;

    Lull(LongSupplier nanos) {
        this.nanos = nanos;
        this.endedNanos = nanos.getAsLong();
    }

    /** Says that somebody is waiting now. */
    synchronized void end() {
        endedNanos = nanos.getAsLong();
        notifyAll();
    }

    /** Blocks while the lull lasts, for {@code longest} at most. */
    @SuppressWarnings("WaitNotInLoop") // Waking early only makes one fetch smaller.
    public synchronized void rest(Duration longest) {
        try {
            if (nanos.getAsLong() - endedNanos >= BEGINS_AFTER.toNanos()) {
                wait(longest.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
