package dev.jeton.processor.owner;

/** Where a partition of the log ended at a moment of this process's monotonic clock. Every record before it was sent earlier. */
public record LogEnd(long offset, long seenNanos) {}
