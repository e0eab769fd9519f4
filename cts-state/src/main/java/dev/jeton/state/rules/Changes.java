package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.CTS;

import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.StoreName;
import dev.jeton.state.store.StoredEntries;
import dev.jeton.state.store.TokenView;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Collects the changes that one rule returns. It writes nothing, so the rule's own reads do not see them.
 *
 * <p>Key-value stores have no TTL, so a new entry also gets a key in its store's expiry index. That key's time comes
 * from the sweep time, and never from a record's time, which a wrong clock may have set.
 */
final class Changes {

    private final List<Change> changes = new ArrayList<>();
    private final LongSupplier sweepTimeMs;

    Changes(TokenView view) {
        sweepTimeMs = () -> view.sweepTime().getCurrentMs();
    }

    /** For changes that set the sweep time themselves, to {@code newSweepTimeMs}. */
    Changes(long newSweepTimeMs) {
        sweepTimeMs = () -> newSweepTimeMs;
    }

    /** Replaces the entry {@code before}, which may be absent. Adds no change if the two are equal. */
    Changes put(StoreName store, byte[] key, Stored before, Stored.Builder after) {
        Stored entry =
                after.setVersion(Math.max(Format.VERSION, after.getVersion())).build();
        if (entry.equals(before)) {
            return this;
        }
        add(new Change.Put(store, key, entry.toByteArray()));
        // An entry that is kept longer needs no new index key: the sweep finds it too early, and looks again later.
        return StoredEntries.isAbsent(before) ? schedule(store, key, entry, sweepTimeMs.getAsLong()) : this;
    }

    /** Adds an entry that is not in the expiry index, because it is removed together with its grant, or by the rule that needs it. */
    Changes putWithGrant(byte[] key, Stored.Builder entry) {
        return add(new Change.Put(
                CTS, key, entry.setVersion(Format.VERSION).build().toByteArray()));
    }

    /** Adds a grant to the index by user or by client. The key says everything, and is removed with the grant. */
    Changes index(byte[] key) {
        return add(new Change.Put(CTS, key, StoredEntries.noContent()));
    }

    /** Has the sweep look at an entry when it expires, or at its next periodic review if that comes first. */
    Changes schedule(StoreName store, byte[] key, Stored entry, long nowMs) {
        long dueMs = Math.min(entry.getKeepUntilMs(), nowMs + Retention.REVIEW_MS);
        return add(new Change.Schedule(store, Keys.due(dueMs, key), StoredEntries.noContent()));
    }

    Changes add(Change change) {
        changes.add(change);
        return this;
    }

    List<Change> toList() {
        return Collections.unmodifiableList(changes);
    }
}
