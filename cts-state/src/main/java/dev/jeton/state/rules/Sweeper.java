package dev.jeton.state.rules;

import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.Suspicion;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.Table;
import dev.jeton.state.store.TokenView;
import java.util.function.Consumer;

/** Removes what has expired, by log time: a sweep by the wall clock would change a replay's outcome. */
final class Sweeper {
    /** Per store and tick, so that commands never wait long behind a sweep. */
    static final int BATCH = 200;

    private final Stores<Table> tables;
    private final TokenView tokens;
    private final DenialWriter denials;

    Sweeper(Stores<Table> tables, TokenView tokens, DenialWriter denials) {
        this.denials = denials;
        this.tables = tables;
        this.tokens = tokens;
    }

    /** Returns whether nothing more is due. Suspicions whose time has come go to {@code judge}. */
    boolean sweep(long nowMs, Consumer<Suspicion> judge) {
        boolean ctsDone = tables.cts().sweep(nowMs, BATCH, entry -> isDead(entry, nowMs), entry -> {
            if (entry.hasGrant()) {
                Keys.indexesOf(entry.getGrant().getGrant()).forEach(tables.cts()::unindex);
                History.loneTokenOf(entry.getGrant().getOrigin())
                        .map(Keys::token)
                        .ifPresent(tables.cts()::removeDependent);
            } else if (entry.hasSuspicion()) {
                judge.accept(entry.getSuspicion());
            } else if (entry.hasRealmReach()) {
                // Without it, a later cut-off would not know how long to last.
                denials.forgetUntil(entry.getKeepUntilMs());
            }
        });
        boolean allowlistDone = tables.allowlist().sweep(nowMs, BATCH, entry -> isDead(entry, nowMs), entry -> {});
        // A region that is cut off may still be refreshing what was revoked here, so its time counts too.
        long everywhereMs = tokens.peers().stream().mapToLong(Peer::getAsOfMs).reduce(nowMs, Math::min);
        // Last, or after a long stop a denial could go before the entry that it denies.
        return ctsDone
                && allowlistDone
                && tables.denylist().sweep(everywhereMs, BATCH, entry -> false, this::recordForgetting);
    }

    // Before the denial goes, so that no reader finds both missing. Its tokens expire a margin earlier than it does,
    // so one write serves a minute of denials.
    private void recordForgetting(Stored denial) {
        if (tokens.remembersDenialsFor(denial.getKeepUntilMs() - Retention.MARGIN_MS)) {
            denials.forgetUntil(denial.getKeepUntilMs());
        }
    }

    private boolean isDead(Stored entry, long nowMs) {

        if (entry.hasGrant() && entry.getGrant().getReach().getLastExpiryMs() < nowMs) {
            Grant grant = entry.getGrant().getGrant();
            return tokens.denial(grant) != Status.OK || tokens.isDenied(Keys.refreshEnded(GrantId.of(grant)));
        }
        return tokens.holdsDeniedToken(entry);
    }
}
