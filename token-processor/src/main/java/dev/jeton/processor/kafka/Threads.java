package dev.jeton.processor.kafka;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** For the threads that poll a consumer in a loop. */
public final class Threads {
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private Threads() {}

    /** Wakes a thread that has been told to stop, and gives it a moment to close its consumer. */
    public static void awaitEnd(Thread thread) {
        LockSupport.unpark(thread);
        try {
            thread.join(PATIENCE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
