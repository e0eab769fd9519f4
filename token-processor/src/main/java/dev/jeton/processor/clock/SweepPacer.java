package dev.jeton.processor.clock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Limits how fast a partition's sweep time advances, so that a wrong clock cannot expire every token at once. A clock
 * that is well ahead of the sweep is either wrong, or comes after a long stop, and nothing tells which. So the sweep
 * goes on at its usual pace for {@link #HOLD}, and then catches up at a bounded rate. Thread-safe.
 */
public final class SweepPacer {
    public static final Duration HOLD = Duration.ofSeconds(90);

    /** A gap up to this long is taken for a restart or a failover, and followed at once. */
    public static final Duration TOLERANCE = Duration.ofSeconds(30);

    /** The sweep catches up by an hour each second, so a week takes under three minutes. */
    static final int CATCH_UP_RATE = 3_600;

    private final LongSupplier nanos;
    private long expectedMs;
    private long askedAtMs;
    private long heldForMs;

    /** {@code furthestMs} is how far the partition has ever been swept, or 0 if it is new. */
    public SweepPacer(long furthestMs, LongSupplier nanos) {
        this.nanos = nanos;
        this.expectedMs = furthestMs;
        this.askedAtMs = NANOSECONDS.toMillis(nanos.getAsLong());
    }

    /** The time up to which entries may be removed, when the clock says {@code nowMs}. */
    public synchronized long allow(long nowMs) {
        long elapsedMs = NANOSECONDS.toMillis(nanos.getAsLong()) - askedAtMs;
        askedAtMs += elapsedMs;
        expectedMs = expectedMs == 0 ? nowMs : expectedMs + elapsedMs;
        if (nowMs <= expectedMs + TOLERANCE.toMillis()) {
            expectedMs = Math.max(expectedMs, nowMs);
            heldForMs = 0;
            return nowMs;
        }
        // A pause of the process does not count towards the hold, since nobody could have seen the warning meanwhile.
        long watchedMs = Math.min(elapsedMs, SECONDS.toMillis(1));
        heldForMs += watchedMs;
        if (heldForMs > HOLD.toMillis()) {
            expectedMs = Math.min(nowMs, expectedMs + watchedMs * CATCH_UP_RATE);
        }
        return expectedMs;
    }

    /** The time that the stores imply: the last sweep's, plus what the monotonic clock has measured since. */
    public synchronized long expectedMs() {
        return expectedMs;
    }
}
