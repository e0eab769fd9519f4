package dev.jeton.processor.owner;

import dev.jeton.schemas.internal.Tick;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The leases that other nodes may still hold on a partition. An owner acknowledges no write until they have lapsed, so even two
 * nodes that both believe they own the partition never contradict each other. The stream thread writes it, and any may read.
 *
 * <p>A lease runs from when its tick was sent, and only this process's monotonic clock is trusted to bound that: by the moment of
 * reading the tick, or by an earlier {@link LogEnd} that lay beyond it.
 */
final class Rivals {
    private final LongSupplier nanos;
    private final Supplier<Optional<LogEnd>> seenEnd;
    private final long resumedAt;
    private final Map<Long, Long> knownUntil = new ConcurrentHashMap<>();

    /** For the ticks before the offset where this owner has resumed, which it never sees. */
    private volatile long unseenUntil;

    Rivals(long resumedAt, Supplier<Optional<LogEnd>> seenEnd, LongSupplier nanos) {
        this.nanos = nanos;
        this.seenEnd = seenEnd;
        this.resumedAt = resumedAt;
        unseenUntil = resumedAt == 0 ? nanos.getAsLong() : lapseOfTickAt(resumedAt - 1);
    }

    /** Notes another owner's tick. */
    void applied(long offset, Tick tick) {
        if (!tick.getResigned()) {
            knownUntil.put(tick.getOwner(), lapseOfTickAt(offset));
            return;
        }
        knownUntil.remove(tick.getOwner());
        if (!tick.hasLeasesOverBefore() || tick.getLeasesOverBefore() >= resumedAt) {
            unseenUntil = nanos.getAsLong();
        }
    }

    /** How long another node may still serve without having applied what this one has. */
    Duration untilLapsed() {
        long now = nanos.getAsLong();
        knownUntil.values().removeIf(until -> until <= now);
        long until = knownUntil.values().stream().reduce(unseenUntil, Math::max);
        return Duration.ofNanos(Math.max(0, until - now));
    }

    private long lapseOfTickAt(long offset) {
        long sentBy = seenEnd.get()
                .filter(end -> offset < end.offset())
                .map(LogEnd::seenNanos)
                .orElseGet(nanos::getAsLong);
        return sentBy + Lease.DURATION.toNanos();
    }
}
