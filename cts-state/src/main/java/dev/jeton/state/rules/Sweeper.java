package dev.jeton.state.rules;

import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.Table;
import dev.jeton.state.store.TokenView;

/** Removes what has expired, by log time: a sweep by the wall clock would change a replay's outcome. */
final class Sweeper {
    /** Per store and tick, so that commands never wait long behind a sweep. */
    static final int BATCH = 1_000;

    private static final long CLOCK_STEP_MS = 10_000;

    /** The denylist's clock is the revocation feed's heartbeat. */
    private static final long HEARTBEAT_STEP_MS = 300;

    private final Stores<Table> tables;
    private final TokenView tokens;

    Sweeper(Stores<Table> tables, TokenView tokens) {
        this.tables = tables;
        this.tokens = tokens;
    }

    /** Returns whether nothing more is due. */
    boolean sweep(long nowMs) {
        advanceClock(nowMs);
        boolean ctsDone = tables.cts().sweep(nowMs, BATCH, entry -> isDead(entry, nowMs));
        boolean allowlistDone = tables.allowlist().sweep(nowMs, BATCH, entry -> isDead(entry, nowMs));
        // Last, or after a long stop a denial could go before the entry that it denies.
        return ctsDone && allowlistDone && tables.denylist().sweep(nowMs, BATCH, entry -> false);
    }

    // In every store: a changelog rolls its segment, and so gets compacted, only when something is appended.
    private void advanceClock(long nowMs) {
        advanceClock(tables.cts(), CLOCK_STEP_MS, nowMs);
        advanceClock(tables.allowlist(), CLOCK_STEP_MS, nowMs);
        advanceClock(tables.denylist(), HEARTBEAT_STEP_MS, nowMs);
    }

    private static void advanceClock(Table table, long stepMs, long nowMs) {
        Stored before = table.get(Keys.clock());
        // Backwards too, or one wrong clock would stop this one until its time had come.
        if (Math.abs(nowMs - before.getClockMs()) >= stepMs) {
            table.put(
                    Keys.clock(), before, Stored.newBuilder().setClockMs(nowMs).setKeepUntilMs(Retention.NEVER), nowMs);
        }
    }

    private boolean isDead(Stored entry, long nowMs) {
        if (entry.hasToken()) {
            Token token = entry.getToken().getToken();
            return tokens.denial(entry.getToken().getGrant(), TokenId.of(token), token.getKind()) != Status.OK;
        }
        if (entry.hasGrant() && entry.getGrant().getReach().getLastExpiryMs() < nowMs) {
            Grant grant = entry.getGrant().getGrant();
            return tokens.denial(grant) != Status.OK || tokens.isDenied(Keys.refreshEnded(GrantId.of(grant)));
        }
        return false;
    }
}
