package dev.jeton.verifier;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.function.LongSupplier;

/** How current the feed is, and what time it is by the feed. The feed's thread writes, and any thread reads. */
final class FeedTime {
    private record Heartbeat(long asOfMs, long heardAtNanos) {}

    private final LongSupplier wallMs;
    private final LongSupplier nanos;
    private volatile Heartbeat latest = new Heartbeat(0, 0);

    FeedTime(LongSupplier wallMs, LongSupplier nanos) {
        this.wallMs = wallMs;
        this.nanos = nanos;
    }

    /** The latest counts, not the largest, or one from the future would hide all that follow it. */
    void heard(long asOfMs) {
        if (asOfMs > 0 && asOfMs != latest.asOfMs()) {
            latest = new Heartbeat(asOfMs, nanos.getAsLong());
        }
    }

    /** Every revocation that was answered before this time has arrived. It is 0 before the first snapshot ends. */
    long asOfMs() {
        return latest.asOfMs();
    }

    /** By both clocks, so that neither a clock that is behind nor a stream that is held up can pass for fresh. */
    boolean isWithin(Duration bound) {
        Heartbeat known = latest;
        return known.asOfMs() > 0
                && wallMs.getAsLong() - known.asOfMs() <= bound.toMillis()
                && nanos.getAsLong() - known.heardAtNanos() <= bound.toNanos();
    }

    /** Whether the feed says that this time is still well ahead, whatever this machine's clock says. */
    boolean isSurelyAhead(long timeMs, Duration margin) {
        Heartbeat known = latest;
        return known.asOfMs() > 0
                && timeMs
                        > known.asOfMs()
                                + NANOSECONDS.toMillis(nanos.getAsLong() - known.heardAtNanos())
                                + margin.toMillis();
    }

    /** The second that has passed by both this machine's clock and the feed. */
    long surelyPassed() {
        return Math.min(wallMs.getAsLong(), asOfMs()) / 1000;
    }
}
