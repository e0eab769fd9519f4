package dev.jeton.processor;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.state.query.Deadline;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Slows this process's writes to one partition while its owner is behind, since an owner that falls two seconds behind
 * stops answering reads. Writes go on freely while there is no owner, or it is stuck: an issue needs none. Thread-safe.
 */
final class Backpressure {
    /**
     * The window is how many records may be written and not yet applied: as many as the owner applies in this time,
     * within the two bounds.
     */
    private static final long WINDOW_NANOS = MILLISECONDS.toNanos(500);

    static final int MIN_WINDOW = 256;
    private static final int MAX_WINDOW = 4_096;
    private static final long SAMPLE_NANOS = MILLISECONDS.toNanos(100);
    private static final Duration POLL_INTERVAL = Duration.ofMillis(10);

    /** An owner that has applied nothing for this long is stuck. */
    static final Duration STALL_TIMEOUT = Duration.ofSeconds(2);

    private final Supplier<CompletableFuture<OptionalLong>> appliedOffset;
    private final LongSupplier nanos;
    private final Deque<CompletableFuture<Void>> waiting = new ArrayDeque<>();
    private long written = -1;
    private int inFlight;
    private long applied = -1;
    private long window = MIN_WINDOW;
    private long sampledOffset = -1;
    private long sampledAt;
    private long workingUntil;
    private boolean polling;

    /** {@code appliedOffset} asks the owner, and completes empty if there is none. It must not fail. */
    Backpressure(Supplier<CompletableFuture<OptionalLong>> appliedOffset, LongSupplier nanos) {
        this.appliedOffset = appliedOffset;
        this.nanos = nanos;
        this.workingUntil = nanos.getAsLong();
    }

    /** Runs a write, which completes with its offset, once there is room. If none comes in time, nothing is written. */
    CompletableFuture<Void> run(Supplier<CompletableFuture<Long>> write, Deadline deadline) {
        return admit(deadline)
                .thenCompose(room -> write.get()
                        .whenComplete((offset, failure) ->
                                finished(failure == null ? OptionalLong.of(offset) : OptionalLong.empty())))
                .thenAccept(offset -> {});
    }

    private CompletableFuture<Void> admit(Deadline deadline) {
        CompletableFuture<Void> room = new CompletableFuture<>();
        boolean startPolling;
        synchronized (this) {
            if (waiting.isEmpty() && hasRoom()) {
                inFlight++;
                room.complete(null);
            } else {
                waiting.add(room);
            }
            startPolling = !polling && backlog() > window / 2;
            polling |= startPolling;
        }
        if (startPolling) {
            poll();
        }
        return Deadlines.bound(room, deadline, "the partition's owner is behind");
    }

    /** Counts a write as over. It has no offset if it failed, or was never sent. */
    private synchronized void finished(OptionalLong offset) {
        inFlight--;
        written = Math.max(written, offset.orElse(written));
    }

    private long backlog() {
        return Math.max(0, written - applied) + inFlight;
    }

    private boolean hasRoom() {
        return backlog() < window || nanos.getAsLong() - workingUntil >= 0;
    }

    private void poll() {
        var unused = appliedOffset
                .get()
                .thenAccept(offset -> admitWaiting(noteProgress(offset)))
                .thenCompose(admitted -> Deadlines.pause(POLL_INTERVAL))
                .thenRun(() -> {
                    if (keepsPolling()) {
                        poll();
                    }
                });
    }

    private synchronized boolean keepsPolling() {
        polling = !waiting.isEmpty();
        return polling;
    }

    /** Returns the waiters that now have room. */
    private synchronized List<CompletableFuture<Void>> noteProgress(OptionalLong offset) {
        long now = nanos.getAsLong();
        if (offset.isEmpty()) {
            workingUntil = now;
        } else if (offset.getAsLong() != applied) {
            applied = offset.getAsLong();
            workingUntil = now + STALL_TIMEOUT.toNanos();
            resize(now);
        }
        List<CompletableFuture<Void>> admitted = new ArrayList<>();
        while (!waiting.isEmpty() && hasRoom()) {
            inFlight++;
            admitted.add(waiting.remove());
        }
        return admitted;
    }

    private void resize(long now) {
        if (sampledOffset >= 0 && now - sampledAt < SAMPLE_NANOS) {
            return;
        }
        if (sampledOffset >= 0) {
            double perWindow = (double) (applied - sampledOffset) * WINDOW_NANOS / (now - sampledAt);
            window = Math.max(MIN_WINDOW, Math.min(MAX_WINDOW, (long) (window + perWindow) / 2));
        }
        sampledOffset = applied;
        sampledAt = now;
    }

    // This runs outside the lock, since completing a future runs its write.
    private void admitWaiting(List<CompletableFuture<Void>> admitted) {
        for (CompletableFuture<Void> room : admitted) {
            if (!room.complete(null)) {
                finished(OptionalLong.empty());
            }
        }
    }
}
