package dev.jeton.state.store;

import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.Reach;
import java.time.Duration;

/** How long entries are kept. A denial always outlasts whatever it denies. */
public final class Retention {
    /** The expiry of a token that has none. */
    public static final long NEVER = Long.MAX_VALUE;

    /** By how much a denial outlasts its token, to allow for clocks that disagree. */
    public static final long MARGIN_MS = Duration.ofMinutes(1).toMillis();

    /** By how much any two nodes' clocks may disagree, where one's time is held against another's. */
    public static final long SKEW_MS = 250;

    /** The sweep looks at every entry this often, and drops those of revoked grants. */
    public static final long REVIEW_MS = Duration.ofDays(7).toMillis();

    /**
     * How long the fate of a token without expiry is remembered. By then a review has removed its entry, and a copy of
     * the fact that issued it is too old to be believed.
     */
    public static final long HORIZON_MS = Duration.ofDays(30).toMillis();

    /** A copy of a store that is older than this may hold a token whose revocation has been forgotten since. */
    public static final long STALE_COPY_MS = HORIZON_MS - REVIEW_MS;

    private Retention() {}

    public static Reach reachOf(Token token) {
        return token.getExpiresAtMs() == NEVER
                ? Reach.newBuilder().setEndless(true).build()
                : Reach.newBuilder().setLastExpiryMs(token.getExpiresAtMs()).build();
    }

    public static Reach widest(Reach one, Reach other) {
        return Reach.newBuilder()
                .setLastExpiryMs(Math.max(one.getLastExpiryMs(), other.getLastExpiryMs()))
                .setEndless(one.getEndless() || other.getEndless())
                .build();
    }

    public static long endOf(Reach reach) {
        return reach.getEndless() ? NEVER : reach.getLastExpiryMs();
    }

    /** Until when a denial made at {@code nowMs} must stay, to outlast tokens of this reach. */
    public static long toOutlast(Reach reach, long nowMs) {
        return Math.max(reach.getLastExpiryMs(), reach.getEndless() ? nowMs + HORIZON_MS : nowMs) + MARGIN_MS;
    }
}
