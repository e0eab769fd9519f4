package dev.jeton.launcher.host;

import dev.jeton.gateway.config.text.Problem;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a server until it is signalled or fails, and then closes its parts in the reverse of the order they started. */
public final class Lifetime implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Lifetime.class);

    private final Deque<AutoCloseable> parts = new ConcurrentLinkedDeque<>();
    private final CompletableFuture<String> failure = new CompletableFuture<>();
    private volatile boolean stopping;

    public <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    /** Ends the process from any thread, with a non-zero exit. */
    public void fail(String sentence) {
        failure.complete(sentence);
    }

    public boolean hasFailed() {
        return failure.isDone();
    }

    public void throwIfFailed() {
        if (hasFailed()) {
            throw new Problem(failure.join());
        }
    }

    /** Runs {@code start}, and returns only by throwing. A signal ends the process with status 0. */
    public void run(Runnable start) {
        Thread onSignal = new Thread(this::stopOnSignal, "jeton-shutdown");
        Runtime.getRuntime().addShutdownHook(onSignal);
        try {
            start.run();
            throw new Problem(failure.join());
        } finally {
            // A start that a signal has cut short fails too, which is not worth reporting.
            while (stopping) {
                LockSupport.park();
            }
            Runtime.getRuntime().removeShutdownHook(onSignal);
            close();
        }
    }

    private void stopOnSignal() {
        stopping = true;
        close();
        Runtime.getRuntime().halt(hasFailed() ? 1 : 0);
    }

    @Override
    public void close() {
        for (AutoCloseable part = parts.poll(); part != null; part = parts.poll()) {
            try {
                part.close();
            } catch (Exception e) {
                LOG.warn("A part did not stop cleanly.", e);
            }
        }
    }
}
