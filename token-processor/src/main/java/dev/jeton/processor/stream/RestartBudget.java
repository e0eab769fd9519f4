package dev.jeton.processor.stream;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A rate limit on restarts of stream threads. More than a few in a period show a fault that restarting does not cure.
 * Thread-safe.
 */
final class RestartBudget {
    private final int restarts;
    private final long periodNanos;
    private final Deque<Long> recent = new ArrayDeque<>();

    RestartBudget(int restarts, Duration period) {
        this.restarts = restarts;
        this.periodNanos = period.toNanos();
    }

    synchronized boolean tryRestart(long nowNanos) {
        recent.removeIf(time -> nowNanos - time > periodNanos);
        recent.add(nowNanos);
        return recent.size() <= restarts;
    }
}
