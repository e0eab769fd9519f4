package dev.jeton.processor;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A scheduler for periodic tasks, with threads of its own. A task that fails is logged, and runs again. Thread-safe.
 */
final class PeriodicTasks implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PeriodicTasks.class);

    private final ScheduledExecutorService threads;

    PeriodicTasks(String name, int threads) {
        this.threads = Executors.newScheduledThreadPool(threads, new DefaultThreadFactory(name, true));
    }

    void repeat(Duration interval, Runnable task) {
        Runnable surviving = () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                if (!threads.isShutdown()) {
                    LOG.error("A periodic task failed.", e);
                }
            }
        };
        var unused = threads.scheduleWithFixedDelay(surviving, interval.toMillis(), interval.toMillis(), MILLISECONDS);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
