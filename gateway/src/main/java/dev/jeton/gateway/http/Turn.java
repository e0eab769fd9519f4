package dev.jeton.gateway.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.Executor;

/**
 * One pass of an event loop over its connections. When the CPU is the limit, requests queue in their sockets, where no
 * count of those under way can see them. What shows is crowded passes. A burst is served; once the crowding has lasted,
 * the tail of each pass is refused.
 */
final class Turn {
    /** So many, that a pause or a cold start alone refuses nothing. */
    static final int LEAST_REQUESTS = 128;

    private static final long LONGEST_NANOS = MILLISECONDS.toNanos(30);
    private static final long PATIENCE_NANOS = MILLISECONDS.toNanos(500);
    private static final ThreadLocal<Turn> OF_THIS_LOOP = ThreadLocal.withInitial(Turn::new);

    private int requests;
    private boolean crowded;
    private long startNanos;
    private long calmNanos;
    private long latestNanos;

    /** Counts a request that this loop has just read. */
    static boolean isOverlong(EventExecutor loop) {
        return loop.inEventLoop() && OF_THIS_LOOP.get().count(loop, System.nanoTime());
    }

    /** The loop runs tasks only between passes. */
    boolean count(Executor loop, long nowNanos) {
        if (requests++ == 0) {
            startNanos = nowNanos;
            calmNanos = crowded && nowNanos - latestNanos < PATIENCE_NANOS ? calmNanos : nowNanos;
            loop.execute(() -> requests = 0);
        }
        latestNanos = nowNanos;
        crowded = requests > LEAST_REQUESTS && nowNanos - startNanos > LONGEST_NANOS;
        return crowded && nowNanos - calmNanos > PATIENCE_NANOS;
    }
}
