package dev.jeton.processor.kafka;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** Timeouts and delays for futures, on one shared timer thread. Thread-safe. */
public final class Deadlines {
    private static final ScheduledThreadPoolExecutor TIMER = timer();

    private Deadlines() {}

    public static Deadline after(Duration duration) {
        return new Deadline(System.nanoTime() + duration.toNanos());
    }

    public static boolean hasPassed(Deadline deadline) {
        return deadline.leftAt(System.nanoTime()).isZero();
    }

    /** Fails {@code future} itself, as unavailable, if it is still open at the deadline. */
    public static <T> CompletableFuture<T> bound(CompletableFuture<T> future, Deadline deadline, String why) {
        if (future.isDone()) {
            return future;
        }
        ScheduledFuture<?> timeout = TIMER.schedule(
                () -> future.completeExceptionally(new UnavailableException(why)),
                deadline.leftAt(System.nanoTime()).toNanos(),
                NANOSECONDS);
        return future.whenComplete((result, failure) -> timeout.cancel(false));
    }

    /** A future that completes after the delay, on the timer's thread. */
    public static CompletableFuture<Void> pause(Duration delay) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        return done.completeAsync(() -> null, task -> {
            var unused = TIMER.schedule(task, delay.toNanos(), NANOSECONDS);
        });
    }

    private static ScheduledThreadPoolExecutor timer() {
        ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, task -> {
            Thread thread = new Thread(task, "jeton-deadlines");
            thread.setDaemon(true);
            return thread;
        });
        timer.setRemoveOnCancelPolicy(true);
        return timer;
    }
}
