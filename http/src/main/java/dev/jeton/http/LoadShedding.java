package dev.jeton.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

/**
 * Decides which requests an event loop refuses. When the CPU is the limit, requests queue in their sockets, where no
 * count of those under way can see them. What shows is crowded passes: long ones, with many requests. A burst is
 * served. Once the crowding has lasted, a pass serves for the time that the last one's refusals leave, and refuses the
 * rest.
 */
final class LoadShedding {
    /** So many, that a pause or a cold start alone refuses nothing. */
    static final int LEAST_REQUESTS = 128;

    private static final long PASS_NANOS = MILLISECONDS.toNanos(30);
    private static final long LEAST_SERVING_NANOS = MILLISECONDS.toNanos(5);
    private static final long PATIENCE_NANOS = MILLISECONDS.toNanos(500);

    private Pass pass = new Pass(0, PASS_NANOS);
    private boolean shedding;
    private long calmNanos;
    private long crowdedNanos;

    void beginPass(long nowNanos) {
        boolean recent = nowNanos - crowdedNanos < PATIENCE_NANOS;
        shedding &= recent;
        calmNanos = pass.isCrowded() && recent ? calmNanos : nowNanos;
        boolean followsCrowded = pass.isCrowded() && nowNanos - pass.latestNanos < PASS_NANOS;
        pass = new Pass(
                nowNanos,
                followsCrowded ? Math.max(LEAST_SERVING_NANOS, PASS_NANOS - pass.refusingNanos()) : PASS_NANOS);
    }

    /** Counts a request of the current pass. */
    boolean refuses(long nowNanos) {
        pass.requests++;
        pass.latestNanos = nowNanos;
        if (pass.isCrowded()) {
            crowdedNanos = nowNanos;
            shedding |= nowNanos - calmNanos > PATIENCE_NANOS;
        }
        boolean refused = shedding && (pass.isCrowded() || (pass.isLate() && pass.allowanceNanos < PASS_NANOS));
        if (!refused) {
            pass.servedNanos = nowNanos;
        }
        return refused;
    }

    private static final class Pass {
        final long startNanos;
        final long allowanceNanos;
        int requests;
        long servedNanos;
        long latestNanos;

        Pass(long startNanos, long allowanceNanos) {
            this.startNanos = startNanos;
            this.allowanceNanos = allowanceNanos;
        }

        boolean isLate() {
            return latestNanos - startNanos > allowanceNanos;
        }

        boolean isCrowded() {
            return requests > LEAST_REQUESTS && isLate();
        }

        long refusingNanos() {
            return latestNanos - servedNanos;
        }
    }
}
