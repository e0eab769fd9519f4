package dev.jeton.processor.owner;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Slows the periodic work of a process with an embedded broker while nobody uses it. Each tick costs a transaction,
 * and without rivals only a caller needs the lease, which it can have renewed at once. In a cluster the pace never
 * changes, since other nodes depend on the ticks. Thread-safe.
 */
public final class IdlePace {
    static final Duration IDLE_AFTER = Duration.ofSeconds(30);

    /** Below the lag at which the shipped alerts fire. */
    static final Duration IDLE_INTERVAL = Duration.ofSeconds(4);

    private final boolean alone;
    private final LongSupplier nanos;
    private volatile long lastUseNanos;

    IdlePace(boolean alone, LongSupplier nanos) {
        this.alone = alone;
        this.nanos = nanos;
        this.lastUseNanos = nanos.getAsLong();
    }

    /** Any record but a tick is a use, and so the heartbeats of another region keep this one at its pace. */
    public void noteUse() {
        // At most once a second, so that event loops do not contend for the field.
        long now = nanos.getAsLong();
        if (now - lastUseNanos > SECONDS.toNanos(1)) {
            lastUseNanos = now;
        }
    }

    public boolean isIdle() {
        return alone && nanos.getAsLong() - lastUseNanos > IDLE_AFTER.toNanos();
    }

    /** How much longer than usual the time between two ticks can be. */
    Duration slack() {
        return alone ? IDLE_INTERVAL : Duration.ZERO;
    }

    /** Wraps a periodic task, so that while idle it runs only every {@link #IDLE_INTERVAL}. */
    public Runnable slowing(Runnable task) {
        AtomicLong lastRunNanos = new AtomicLong(nanos.getAsLong());
        return () -> {
            if (!isIdle() || nanos.getAsLong() - lastRunNanos.get() >= IDLE_INTERVAL.toNanos()) {
                lastRunNanos.set(nanos.getAsLong());
                task.run();
            }
        };
    }
}
