package dev.jeton.gateway.region;

import dev.jeton.state.store.Retention;

/**
 * How much is known of another region, in one partition.
 *
 * @param asOfMs all that it answered before this time has been merged; 0 if it has never been heard from
 */
record Link(String region, long asOfMs) {
    /** A link that is further behind will not catch up while a request waits. */
    private static final long LIVELY_MS = 3_000;

    long lagMsAt(long nowMs) {
        return nowMs - asOfMs;
    }

    /** Whether a token that was shown at this time would have arrived, had that region issued it. */
    boolean hasPassed(long shownAtMs) {
        return asOfMs > shownAtMs + Retention.SKEW_MS;
    }

    boolean isLivelyAt(long nowMs) {
        return lagMsAt(nowMs) < LIVELY_MS;
    }
}
