package dev.jeton.processor;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tasks that repeat on threads of their own until they are closed. One that fails is logged, and runs again. */
final class Chores implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Chores.class);

    private final ScheduledExecutorService threads;

    Chores(String name, int threads) {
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
