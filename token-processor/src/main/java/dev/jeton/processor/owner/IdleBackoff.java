package dev.jeton.processor.owner;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Lets stream threads pause between polls while no caller waits for the log to be applied, as when tokens are only
 * being issued. They then fetch many batches at once. Thread-safe.
 */
public final class IdleBackoff {
    /** How long no caller must have waited before threads start to pause. */
    static final Duration IDLE_AFTER = Duration.ofMillis(100);

    private final LongSupplier nanos;
    private long lastWaiterNanos;

    IdleBackoff(LongSupplier nanos) {
        this.nanos = nanos;
        this.lastWaiterNanos = nanos.getAsLong();
    }

    /** Notes that a caller is waiting now, and wakes every paused thread. */
    synchronized void reset() {
        lastWaiterNanos = nanos.getAsLong();
        notifyAll();
    }

    /** If no caller has waited lately, blocks until one does, for {@code longest} at most. */
    @SuppressWarnings("WaitNotInLoop") // Waking early only makes one fetch smaller.
    public synchronized void pauseIfIdle(Duration longest) {
        try {
            if (nanos.getAsLong() - lastWaiterNanos >= IDLE_AFTER.toNanos()) {
                wait(longest.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
