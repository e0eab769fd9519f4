package dev.jeton.processor.clock;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Measures the skew between this node's clock and the broker's, from the append times of its records. Thread-safe. */
public final class BrokerClock {
    private static final Logger LOG = LoggerFactory.getLogger(BrokerClock.class);
    private static final long WARNING_THRESHOLD_MS = 1_000;

    private final SteadyClock clock;
    private volatile long aheadMs;
    private boolean warned;

    public BrokerClock(SteadyClock clock) {
        this.clock = clock;
    }

    /** This node's time. */
    public long nowMs() {
        return clock.millis();
    }

    /**
     * Takes a sample, when a record is acknowledged. With equal clocks, its append time lies between {@code sentAtMs}
     * and now.
     */
    public void observe(long sentAtMs, long appendedAtMs) {
        aheadMs = sentAtMs > appendedAtMs ? sentAtMs - appendedAtMs : Math.min(0, clock.millis() - appendedAtMs);
    }

    /** How far the machine's wall clock is ahead of the broker's, at least. Negative if it is behind. */
    public long skewMs() {
        return aheadMs + clock.ignoredJumpMs();
    }

    public double skewSeconds() {
        return skewMs() / 1e3;
    }

    /**
     * Logs when a skew begins or ends, and gives the node's clock the broker's time to check against. One thread calls
     * it every second.
     */
    public void review() {
        long jumpMs = clock.ignoredJumpMs();
        long skewMs = aheadMs + jumpMs;
        boolean skewed = Math.abs(skewMs) > WARNING_THRESHOLD_MS;
        if (skewed && !warned) {
            LOG.warn(
                    "This machine's clock is {} s {} the broker's. {}",
                    Math.round(Math.abs(skewMs) / 1e3),
                    skewMs > 0 ? "ahead of" : "behind",
                    Math.abs(jumpMs) > WARNING_THRESHOLD_MS
                            ? "It has jumped, and Jeton follows it only if it stays there for "
                                    + SteadyClock.HOLDOVER.toSeconds() + " s."
                            : "Set both from a time server.");
        } else if (warned && !skewed) {
            LOG.info("This machine's clock agrees with the broker's again.");
        }
        warned = skewed;
        if (Math.abs(aheadMs) > WARNING_THRESHOLD_MS) {
            clock.crossCheck(clock.millis() - aheadMs);
        }
    }
}
