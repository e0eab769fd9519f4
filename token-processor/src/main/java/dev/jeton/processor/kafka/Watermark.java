package dev.jeton.processor.kafka;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.state.query.Deadline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;

/** A position that only grows, such as an offset, and the futures that wait for it. Thread-safe. */
public final class Watermark {
    private record Waiter(long position, CompletableFuture<Void> future) {}

    private final PriorityQueue<Waiter> waiting = new PriorityQueue<>(Comparator.comparingLong(Waiter::position));
    private volatile long reached;

    public Watermark(long start) {
        reached = start;
    }

    public long reached() {
        return reached;
    }

    /** Completes once the position has been reached, or fails at the deadline with the message {@code why}. */
    public CompletableFuture<Void> when(long position, Deadline deadline, String why) {
        if (position <= reached) {
            return completedFuture(null);
        }
        CompletableFuture<Void> future = new CompletableFuture<>();
        synchronized (this) {
            if (position <= reached) {
                return completedFuture(null);
            }
            // Waiters that have timed out are dropped, so that a position that never comes holds no memory.
            while (!waiting.isEmpty() && waiting.peek().future().isDone()) {
                waiting.remove();
            }
            waiting.add(new Waiter(position, future));
        }
        return Deadlines.bound(future, deadline, why);
    }

    public synchronized boolean hasWaiters() {
        return !waiting.isEmpty();
    }

    public void advanceTo(long position) {
        List<Waiter> due = new ArrayList<>();
        synchronized (this) {
            reached = Math.max(reached, position);
            while (!waiting.isEmpty() && waiting.peek().position() <= position) {
                due.add(waiting.remove());
            }
        }
        // Outside the lock, since completing a future runs its waiter's code.
        due.forEach(waiter -> waiter.future().complete(null));
    }
}
