package dev.jeton.state.store;

import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.Reach;
import java.time.Duration;

/** How long entries are kept. A denial is always kept longer than the tokens that it denies. */
public final class Retention {
    /** The expiry of a token that has none. */
    public static final long NEVER = Long.MAX_VALUE;

    /** How much longer a denial is kept than its token lives, to allow for clocks that disagree. */
    public static final long MARGIN_MS = Duration.ofMinutes(1).toMillis();

    /** By how much two nodes' clocks may disagree, wherever their times are compared. */
    public static final long SKEW_MS = 250;

    /** The sweep looks at every entry this often, and drops those of revoked grants. */
    public static final long REVIEW_MS = Duration.ofDays(7).toMillis();

    /**
     * How long the revocation or use of a token without expiry is remembered. By then a review has removed its entry,
     * and a copy of the fact that issued it is refused as too old.
     */
    public static final long HORIZON_MS = Duration.ofDays(30).toMillis();

    /** A copy of a store that is older than this may hold a token whose revocation has been forgotten since. */
    public static final long STALE_COPY_MS = HORIZON_MS - REVIEW_MS;

    private Retention() {}

    public static Reach expiryOf(Token token) {
        return token.getExpiresAtMs() == NEVER
                ? Reach.newBuilder().setEndless(true).build()
                : Reach.newBuilder().setLastExpiryMs(token.getExpiresAtMs()).build();
    }

    /** The latest expiry of two sets of tokens together. */
    public static Reach later(Reach one, Reach other) {
        return Reach.newBuilder()
                .setLastExpiryMs(Math.max(one.getLastExpiryMs(), other.getLastExpiryMs()))
                .setEndless(one.getEndless() || other.getEndless())
                .build();
    }

    /** When the last of the tokens expires, which may be {@link #NEVER}. */
    public static long endOf(Reach expiry) {
        return expiry.getEndless() ? NEVER : expiry.getLastExpiryMs();
    }

    /** Until when a denial that is made at {@code nowMs} must be kept, to cover tokens with this latest expiry. */
    public static long keepDenialUntil(Reach expiry, long nowMs) {
        return Math.max(expiry.getLastExpiryMs(), expiry.getEndless() ? nowMs + HORIZON_MS : nowMs) + MARGIN_MS;
    }
}
