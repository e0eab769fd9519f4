package dev.jeton.gateway.token.region;

import dev.jeton.state.store.Retention;

/**
 * How far another region's facts have been merged into one partition.
 *
 * @param asOfMs all that it answered before this time has been merged; 0 if it has never been heard from
 */
record ReplicationProgress(String region, long asOfMs) {
    /** A region that is further behind will not catch up while a request waits. */
    private static final long CURRENT_MS = 3_000;

    long lagMsAt(long nowMs) {
        return nowMs - asOfMs;
    }

    /** Whether a token that was shown at this time would have arrived, had that region issued it. */
    boolean hasPassed(long shownAtMs) {
        return asOfMs > shownAtMs + Retention.SKEW_MS;
    }

    boolean isCurrentAt(long nowMs) {
        return lagMsAt(nowMs) < CURRENT_MS;
    }
}
