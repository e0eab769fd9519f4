package dev.jeton.benchmarks.load;

import java.time.Duration;
import org.HdrHistogram.Histogram;

/** What one run measured. Latencies are in microseconds. */
public record Reading(Duration time, Histogram correct, Histogram refused, long wrong) {
    public double rate() {
        return correct.getTotalCount() * 1e9 / time.toNanos();
    }

    public double p99Millis() {
        return correct.getValueAtPercentile(99) / 1000.0;
    }

    /** Everything but correct answers, 503s included. */
    public long failures() {
        return wrong + refused.getTotalCount();
    }
}
