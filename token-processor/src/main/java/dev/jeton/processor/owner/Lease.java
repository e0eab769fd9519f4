package dev.jeton.processor.owner;

import dev.jeton.processor.kafka.Watermark;
import dev.jeton.schemas.internal.Tick;
import dev.jeton.state.query.Deadline;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * An owner's lease on a partition: the time for which it may answer reads from its own stores. A tick that this owner
 * wrote and has seen applied proves that everything durable before it was sent has been applied too. The owner serves
 * for {@link #DURATION} from then, so one that is cut off or paused stops by itself, and its successor waits that out: see {@link Rivals}.
 * Thread-safe.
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
    private final Rivals rivals;
    private boolean resigned;

    Lease(long owner, Rivals rivals, Consumer<Tick> tickWriter, LongSupplier nanos) {
        this.rivals = rivals;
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
        return wasHeldWithin(Duration.ZERO);
    }

    boolean wasHeldWithin(Duration time) {
        return provenAt.reached() >= nanos.getAsLong() - DURATION.toNanos() - time.toNanos();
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

    Duration untilRivalsLapse() {
        return rivals.untilLapsed();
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

    /**
     * Tells the successor that it need not wait for this lease to lapse, nor for earlier ones that this owner has waited out. Call it once
     * nothing is served any more.
     *
     * @param nextOffset the first record that this owner has not applied
     */
    void resign(long nextOffset) {
        synchronized (this) {
            resigned = true;
            tickWriter.accept(Tick.newBuilder()
                    .setOwner(owner)
                    .setResigned(true)
                    .setLeasesOverBefore(rivals.untilLapsed().isZero() ? nextOffset : 0)
                    .build());
        }
        provenAt.advanceTo(Long.MAX_VALUE);
    }

    /** Notes an applied tick: its own renews the lease, and any other is a rival's. */
    void applied(long offset, Tick tick) {
        if (tick.getOwner() != owner) {
            rivals.applied(offset, tick);
            return;
        }
        tickInFlight.set(false);
        provenAt.advanceTo(tick.getSentNanos());
        if (provenAt.hasWaiters()) {
            tickSoon();
        }
    }
}
