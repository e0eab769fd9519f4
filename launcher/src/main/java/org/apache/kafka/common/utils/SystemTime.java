package org.apache.kafka.common.utils;

import dev.jeton.processor.clock.SteadyClock;
import org.jspecify.annotations.NullMarked;

/**
 * Gives Kafka the {@link SteadyClock}, by taking the place of Kafka's class of this name: this jar comes first on the
 * class path. Kafka's clients and broker time commits, sessions and retention by the wall clock, and most of them take
 * no other as an argument.
 */
@NullMarked
final class SystemTime implements Time {
    private static final SystemTime INSTANCE = new SystemTime();

    private SystemTime() {}

    public static SystemTime getSystemTime() {
        return INSTANCE;
    }

    @Override
    public long milliseconds() {
        return SteadyClock.SYSTEM.forwardOnlyMillis();
    }

    @Override
    public long nanoseconds() {
        return System.nanoTime();
    }

    @Override
    public void sleep(long millis) {
        Utils.sleep(millis);
    }
}
