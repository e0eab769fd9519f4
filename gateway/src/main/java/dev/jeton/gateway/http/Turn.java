package dev.jeton.gateway.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.Executor;

/**
 * One pass of an event loop over its connections. When the CPU is the limit, requests queue in their sockets, where no
 * count of those under way can see them. What shows is crowded passes: long ones, with many requests. A burst is served.
 * Once the crowding has lasted, a pass serves for the time that the last one's refusals leave, and refuses the rest.
 */
final class Turn {
    /** So many, that a pause or a cold start alone refuses nothing. */
    static final int LEAST_REQUESTS = 128;

    private static final long PASS_NANOS = MILLISECONDS.toNanos(30);
    private static final long LEAST_SERVING_NANOS = MILLISECONDS.toNanos(5);
    private static final long PATIENCE_NANOS = MILLISECONDS.toNanos(500);
    private static final ThreadLocal<Turn> OF_THIS_LOOP = ThreadLocal.withInitial(Turn::new);

    private int requests;
    private boolean crowded;
    private boolean shedding;
    private long startNanos;
    private long servedNanos;
    private long latestNanos;
    private long calmNanos;
    private long crowdedNanos;
    private long allowanceNanos = PASS_NANOS;

    /** Counts a request that this loop has just read. */
    static boolean isOverlong(EventExecutor loop) {
        return loop.inEventLoop() && OF_THIS_LOOP.get().count(loop, System.nanoTime());
    }

    /** Whether to refuse it. The loop runs tasks only between passes. */
    boolean count(Executor loop, long nowNanos) {
        if (requests++ == 0) {
            begin(nowNanos);
            loop.execute(() -> requests = 0);
        }
        latestNanos = nowNanos;
        boolean late = nowNanos - startNanos > allowanceNanos;
        crowded = late && requests > LEAST_REQUESTS;
        if (crowded) {
            crowdedNanos = nowNanos;
            shedding |= nowNanos - calmNanos > PATIENCE_NANOS;
        }
        boolean refused = shedding && (crowded || (late && allowanceNanos < PASS_NANOS));
        servedNanos = refused ? servedNanos : nowNanos;
        return refused;
    }

    private void begin(long nowNanos) {
        boolean recent = nowNanos - crowdedNanos < PATIENCE_NANOS;
        boolean stillCrowded = crowded && recent;
        shedding &= recent;
        allowanceNanos = crowded && nowNanos - latestNanos < PASS_NANOS
                ? Math.max(LEAST_SERVING_NANOS, PASS_NANOS - (latestNanos - servedNanos))
                : PASS_NANOS;
        calmNanos = stillCrowded ? calmNanos : nowNanos;
        startNanos = nowNanos;
    }
}
