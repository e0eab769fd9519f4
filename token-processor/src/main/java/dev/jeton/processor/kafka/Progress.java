package dev.jeton.processor.kafka;

import java.time.Duration;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** Counts a job's items, and has the count reported now and then if the job is a long one. Thread-safe. */
public final class Progress {
    private static final long STEP = 10_000;
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    private final LongConsumer report;
    private final LongSupplier nanos;
    private long done;
    private long reported;
    private long reportedAt;

    public Progress(LongConsumer report, LongSupplier nanos) {
        this.report = report;
        this.nanos = nanos;
    }

    public synchronized void add(long items) {
        done += items;
        if (done - reported >= STEP && (reported == 0 || nanos.getAsLong() - reportedAt >= INTERVAL.toNanos())) {
            reported = done;
            reportedAt = nanos.getAsLong();
            report.accept(done);
        }
    }

    public synchronized boolean hasReported() {
        return reported > 0;
    }
}
