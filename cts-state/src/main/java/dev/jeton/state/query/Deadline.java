package dev.jeton.state.query;

import java.time.Duration;

/** When a request must be answered, on the scale of {@code System.nanoTime()}. */
public record Deadline(long nanos) {
    public Duration leftAt(long nowNanos) {
        return Duration.ofNanos(Math.max(0, nanos - nowNanos));
    }
}
