package dev.jeton.processor.owner;

import dev.jeton.processor.kafka.Watermark;
import dev.jeton.schemas.internal.Tick;
import dev.jeton.state.query.Deadline;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * An owner's lease on a partition: the time for which it may answer reads from its own stores. A tick that this owner
 * wrote and has seen applied proves that everything durable before it was sent has been applied too. The owner serves
 * for {@link #DURATION} from then, so one that is cut off or paused stops by itself, well before the group's six-second
 * timeout can give it a successor. Thread-safe.
 */
final class Lease {
    static final Duration DURATION = Duration.ofSeconds(2);
    private static final String BEHIND = "the partition's owner has not caught up";

    private final long owner;
    private final Consumer<Tick> tickWriter;
    private final LongSupplier nanos;

    private final long takenAt;
    private final Watermark provenAt;
    private final AtomicBoolean tickInFlight = new AtomicBoolean();
    private final Map<Long, Long> rivalsUntil = new ConcurrentHashMap<>();
    private boolean resigned;

    Lease(long owner, Consumer<Tick> tickWriter, LongSupplier nanos) {
        this.owner = owner;
        this.tickWriter = tickWriter;
        this.nanos = nanos;

        this.takenAt = nanos.getAsLong();
        this.provenAt = new Watermark(Long.MIN_VALUE);
    }

    /** The time since the latest applied tick was sent, or before the first, since the partition was taken. */
    Duration age() {
        return Duration.ofNanos(Math.max(0, nanos.getAsLong() - Math.max(provenAt.reached(), takenAt)));
    }

    boolean isHeld() {
        return provenAt.reached() >= nanos.getAsLong() - DURATION.toNanos();
    }

    /** Completes once the lease is held. */
    CompletableFuture<Void> whenHeld(Deadline deadline) {
        return whenProven(nanos.getAsLong() - DURATION.toNanos(), deadline);
    }

    /** Completes once everything that is durable now has been applied. Concurrent callers share a tick. */
    CompletableFuture<Void> whenCurrent(Deadline deadline) {
        return whenProven(nanos.getAsLong(), deadline);
    }

    private CompletableFuture<Void> whenProven(long since, Deadline deadline) {
        CompletableFuture<Void> proven = provenAt.when(since, deadline, BEHIND);
        if (!proven.isDone()) {
            tickSoon();
        }
        return proven;
    }

    /**
     * How long another node may still serve without having applied what this one has. A write is not acknowledged
     * before then, so even two nodes that both believe they own the partition never contradict each other.
     */
    Duration untilRivalsLapse() {
        if (rivalsUntil.isEmpty()) {
            return Duration.ZERO;
        }
        long now = nanos.getAsLong();
        rivalsUntil.values().removeIf(until -> until <= now);
        return Duration.ofNanos(rivalsUntil.values().stream()
                .mapToLong(until -> until - now)
                .max()
                .orElse(0));
    }

    /** Writes a tick, unless one is under way. */
    void tickSoon() {
        if (tickInFlight.compareAndSet(false, true)) {
            tick();
        }
    }

    /** Writes a tick whether or not one is under way, since that one may be lost. */
    synchronized void tick() {
        tickInFlight.set(true);
        // A tick after the resignation would make the successor wait for this lease after all.
        if (!resigned) {
            tickWriter.accept(Tick.newBuilder()
                    .setOwner(owner)
                    .setSentNanos(nanos.getAsLong())
                    .build());
        }
    }

    /** Tells the successor that it need not wait for this lease to lapse. Call it once nothing is served any more. */
    void resign() {
        synchronized (this) {
            resigned = true;
            tickWriter.accept(
                    Tick.newBuilder().setOwner(owner).setResigned(true).build());
        }
        provenAt.advanceTo(Long.MAX_VALUE);
    }

    /**
     * Notes an applied tick: its own renews the lease, and another owner's starts a wait for that one's to lapse. Even
     * an old-looking tick counts, since only a clock, which may be wrong, could say that it is old.
     */
    void applied(Tick tick) {
        if (tick.getOwner() == owner) {
            tickInFlight.set(false);
            provenAt.advanceTo(tick.getSentNanos());
            if (provenAt.hasWaiters()) {
                tickSoon();
            }
        } else if (tick.getResigned()) {
            rivalsUntil.remove(tick.getOwner());
        } else {
            rivalsUntil.put(tick.getOwner(), nanos.getAsLong() + DURATION.toNanos());
        }
    }
}
