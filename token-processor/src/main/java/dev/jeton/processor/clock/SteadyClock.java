package dev.jeton.processor.clock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.LongSupplier;

/**
 * The time of day without the wall clock's jumps. It runs by the monotonic clock, and follows a jump only once that has
 * lasted for {@link #HOLDOVER}, or something else confirms it. Thread-safe.
 */
public final class SteadyClock extends Clock {
    /** The clock of this process, which Kafka's clients and the embedded broker read too. */
    public static final SteadyClock SYSTEM =
            new SteadyClock(System::currentTimeMillis, System::nanoTime, SleepTime::millis);

    static final Duration HOLDOVER = Duration.ofSeconds(90);

    private static final long CHECK_INTERVAL_MS = 100;

    /** A difference this small is no jump. The two clocks are read one after the other, so they never agree exactly. */
    private static final long JITTER_MS = 50;

    /** How near another source's time must be to count as agreeing. */
    private static final long AGREEMENT_MS = 30_000;

    /** After a step back, {@link #forwardOnlyMillis} loses one millisecond in this many. */
    private static final int SLOWDOWN = 10;

    /**
     * The offset from the monotonic clock to the time of day. {@code leadMs} is how far {@link #forwardOnlyMillis} was
     * ahead of that time at {@code setAtMs}.
     */
    private record Setting(long offsetMs, long leadMs, long setAtMs) {
        long leadAt(long monotonicMs) {
            return Math.max(0, leadMs - Math.max(0, monotonicMs - setAtMs) / SLOWDOWN);
        }
    }

    private final LongSupplier wallMs;
    private final LongSupplier nanos;
    private final LongSupplier sleptMs;
    private volatile Setting setting;
    private volatile long checkedAtMs;
    private long agreedAtMs;
    private long sleptWhenSetMs;

    /** {@code sleptMs} grows while the machine is suspended, when the monotonic clock stands still. */
    public SteadyClock(LongSupplier wallMs, LongSupplier nanos, LongSupplier sleptMs) {
        this.wallMs = wallMs;
        this.nanos = nanos;
        this.sleptMs = sleptMs;
        sleptWhenSetMs = sleptMs.getAsLong();
        agreedAtMs = NANOSECONDS.toMillis(nanos.getAsLong());
        checkedAtMs = agreedAtMs;
        setting = new Setting(wallMs.getAsLong() - agreedAtMs, 0, agreedAtMs);
    }

    @Override
    public long millis() {
        long monotonicMs = checkedMonotonicMs();
        return monotonicMs + setting.offsetMs();
    }

    /** Like {@link #millis}, but after a step back it runs slow until the two meet. Kafka's timers need that. */
    public long forwardOnlyMillis() {
        long monotonicMs = checkedMonotonicMs();
        Setting now = setting;
        return monotonicMs + now.offsetMs() + now.leadAt(monotonicMs);
    }

    /** The earlier of this clock and the wall clock, for what must not happen too soon. */
    public long cautiousMillis() {
        return Math.min(millis(), wallMs.getAsLong());
    }

    /** How far the wall clock is ahead of this one. It is near zero, except during a holdover. */
    public long ignoredJumpMs() {
        long steadyMs = millis();
        return wallMs.getAsLong() - steadyMs;
    }

    /**
     * Follows a jump of the wall clock at once if another source, such as the broker, agrees with it. That happens when
     * a clock that was wrong at start-up is corrected.
     */
    public synchronized void crossCheck(long secondOpinionMs) {
        if (Math.abs(wallMs.getAsLong() - secondOpinionMs) < AGREEMENT_MS
                && Math.abs(millis() - secondOpinionMs) > 2 * AGREEMENT_MS) {
            follow();
        }
    }

    private long checkedMonotonicMs() {
        if (monotonicMs() - checkedAtMs >= CHECK_INTERVAL_MS) {
            check();
        }
        return monotonicMs();
    }

    private synchronized void check() {
        long now = monotonicMs();
        // Time without checks does not count towards the holdover, since the jump may have come at its very end.
        agreedAtMs += Math.max(0, now - checkedAtMs - SECONDS.toMillis(5));
        checkedAtMs = now;
        long jumpMs = wallMs.getAsLong() - (now + setting.offsetMs());
        if (Math.abs(jumpMs) <= JITTER_MS) {
            agreedAtMs = now;
        } else if (now - agreedAtMs > HOLDOVER.toMillis() || isExplainedBySleep(jumpMs)) {
            follow();
        }
    }

    private boolean isExplainedBySleep(long jumpMs) {
        long asleepMs = sleptMs.getAsLong() - sleptWhenSetMs;
        return asleepMs > SECONDS.toMillis(1) && Math.abs(jumpMs - asleepMs) < AGREEMENT_MS;
    }

    private void follow() {
        long now = monotonicMs();
        long offsetMs = wallMs.getAsLong() - now;
        Setting before = setting;
        setting = new Setting(offsetMs, Math.max(0, before.offsetMs() + before.leadAt(now) - offsetMs), now);
        agreedAtMs = now;
        sleptWhenSetMs = sleptMs.getAsLong();
    }

    private long monotonicMs() {
        return NANOSECONDS.toMillis(nanos.getAsLong());
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(millis());
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException("Jeton keeps UTC");
    }
}
