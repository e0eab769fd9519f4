package dev.jeton.gateway.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.Executor;

/**
 * One pass of an event loop over its connections. When the processor itself is the limit, requests queue in their
 * sockets, where no count of those under way can see them. What shows is a long pass, and its tail is refused.
 */
final class Turn {
    /** So many, that a pause or a cold start alone refuses nothing. */
    static final int LEAST_REQUESTS = 256;

    private static final long LONGEST_NANOS = MILLISECONDS.toNanos(100);
    private static final ThreadLocal<Turn> OF_THIS_LOOP = ThreadLocal.withInitial(Turn::new);

    private int requests;
    private long startNanos;

    /** Counts a request that this loop has just read. */
    static boolean isOverlong(EventExecutor loop) {
        return loop.inEventLoop() && OF_THIS_LOOP.get().count(loop, System.nanoTime());
    }

    /** The loop runs tasks only between passes. */
    boolean count(Executor loop, long nowNanos) {
        if (requests++ == 0) {
            startNanos = nowNanos;
            loop.execute(() -> requests = 0);
        }
        return requests > LEAST_REQUESTS && nowNanos - startNanos > LONGEST_NANOS;
    }
}
