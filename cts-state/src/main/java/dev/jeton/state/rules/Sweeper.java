package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.ALLOWLIST;
import static dev.jeton.state.store.StoreName.CTS;
import static dev.jeton.state.store.StoreName.DENYLIST;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Origins;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.StoreName;
import dev.jeton.state.store.StoredEntries;
import dev.jeton.state.store.TokenView;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Decides which entries have expired, or belong to revoked tokens, and are to be removed. It goes by the time in the log,
 * since the wall clock would give a replay another outcome.
 */
public final class Sweeper {
    /** The order in which a tick sweeps the stores. */
    public static final List<StoreName> ORDER = List.of(CTS, ALLOWLIST, DENYLIST);

    /** The most entries that one tick reviews in each store, so that commands never wait long behind a sweep. */
    static final int BATCH = 200;

    /** A tick stops after this many lone tokens too, which cost far less each. */
    static final int LONE_TOKENS = 2_000;

    /**
     * The next part of a store's expiry index.
     *
     * @param untilMs the time by which its entries were due
     * @param dueKeys the index's keys, each of which is to be {@linkplain #review reviewed}
     * @param isLast whether nothing else is due
     * @param changes move the sweep cursor past the batch
     */
    public record Batch(StoreName store, long untilMs, List<byte[]> dueKeys, boolean isLast, List<Change> changes) {}

    private Sweeper() {}

    /**
     * Decides which of a store's entries this tick reviews.
     *
     * @param done the stores in which this tick has left nothing that is due
     */
    public static Batch nextBatch(StoreName store, byte[] cursor, long sweepMs, Set<StoreName> done, TokenView view) {
        // The denylist waits for the others, or after a long stop a denial could go before the entry that it denies.
        if (store == DENYLIST && !(done.contains(CTS) && done.contains(ALLOWLIST))) {
            return new Batch(store, sweepMs, List.of(), false, List.of());
        }
        long untilMs = store == DENYLIST ? denylistTime(sweepMs, view) : sweepMs;
        byte[] end = Keys.firstDueAt(untilMs);
        if (Arrays.compareUnsigned(cursor, end) >= 0) {
            return new Batch(store, untilMs, List.of(), true, List.of());
        }
        List<byte[]> found = view.keys(store, cursor, end, BATCH);
        int count = 0;
        for (int lone = 0; count < found.size() && lone < LONE_TOKENS; count++) {
            lone += Keys.loneTokensUnder(found.get(count));
        }
        List<byte[]> due = found.subList(0, count);
        boolean isLast = count == found.size() && count < BATCH;
        Change moveCursor = new Change.MoveSweepCursor(store, isLast ? end : due.get(count - 1));
        return new Batch(store, untilMs, due, isLast, List.of(moveCursor));
    }

    /**
     * The time up to which the denylist may be swept: no later than any other region's last heartbeat. A region that is
     * cut off may still be refreshing a grant that was revoked here.
     */
    private static long denylistTime(long sweepMs, TokenView view) {
        return view.peers().stream().mapToLong(Peer::getAsOfMs).reduce(sweepMs, Math::min);
    }

    /**
     * Decides whether an entry that is due is removed, or scheduled again. If it is a reuse check, the decision may also
     * hold the fact that revokes a grant.
     */
    public static Decision review(StoreName store, byte[] dueKey, long nowMs, LogRecord tick, TokenView view) {
        if (Keys.loneTokensUnder(dueKey) > 0) {
            return Decision.accept(List.of(), List.of(new Change.Expire(store, dueKey)));
        }
        Changes changes = new Changes(view).add(new Change.Delete(store, dueKey));
        byte[] key = Keys.targetOfDue(dueKey);
        Stored entry = view.entry(store, key);
        if (StoredEntries.isAbsent(entry)) {
            return Decision.accept(List.of(), changes.toList());
        }
        boolean remove = entry.getKeepUntilMs() < nowMs || (store != DENYLIST && isRevoked(entry, nowMs, view));
        if (!remove) {
            return Decision.accept(
                    List.of(), changes.schedule(store, key, entry, nowMs).toList());
        }
        prepareRemoval(store, entry, view, changes);
        changes.add(new Change.Expire(store, key));
        List<Event> facts = entry.hasReuseCheck()
                ? Redemption.checkReuse(entry.getReuseCheck(), tick, view).stream()
                        .toList()
                : List.of();
        return Decision.accept(facts, changes.toList());
    }

    /** Adds what must be written before the entry goes, so that no concurrent reader finds both missing. */
    private static void prepareRemoval(StoreName store, Stored entry, TokenView view, Changes changes) {
        if (store == DENYLIST) {
            // A denial's tokens expire a margin earlier than it does, so one such write serves a minute of denials.
            if (view.remembersDenialsFor(entry.getKeepUntilMs() - Retention.MARGIN_MS)) {
                DenialMerge.forgetUntil(entry.getKeepUntilMs(), view, changes);
            }
        } else if (entry.hasRealmMaxExpiry()) {
            // Without this entry, a later cut-off would not be kept for as long as the realm's tokens live.
            DenialMerge.forgetUntil(entry.getKeepUntilMs(), view, changes);
        } else if (entry.hasGrant()) {
            removeDependents(entry.getGrant(), view, changes);
        }
    }

    /** Removes the grant from the indexes by user and client, and its access token if that is its only one. */
    private static void removeDependents(GrantEntry grant, TokenView view, Changes changes) {
        Keys.indexesOf(grant.getGrant()).forEach(key -> changes.add(new Change.Delete(CTS, key)));
        Origins.soleAccessTokenOf(grant.getOrigin())
                .map(Keys::token)
                .filter(key -> view.contains(CTS, key))
                .ifPresent(key -> changes.add(new Change.Expire(CTS, key)));
    }

    /** Whether it is a revoked token, or a grant that is kept only for refresh tokens without expiry that are revoked. */
    private static boolean isRevoked(Stored entry, long nowMs, TokenView view) {
        if (entry.hasGrant() && entry.getGrant().getMaxExpiry().getLastExpiryMs() < nowMs) {
            Grant grant = entry.getGrant().getGrant();
            return view.denial(grant) != Status.OK || view.isDenied(Keys.refreshEnded(GrantId.of(grant)));
        }
        return view.holdsDeniedToken(entry);
    }
}
