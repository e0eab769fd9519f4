package dev.jeton.state.apply;

import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Store;
import dev.jeton.state.store.StoreName;
import dev.jeton.state.store.Stores;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * Applies changes to a partition's stores, exactly as given and in order. It never reads a store. Only the partition's
 * stream thread may call it, except for {@link #expired}.
 */
public final class StoreWriter {

    /** A store, and what is kept in memory about its sweep. */
    private static final class Target {
        final Store store;
        final LongAdder expired = new LongAdder();
        byte[] sweepCursor = Keys.firstDueAt(0);

        Target(Store store) {
            this.store = store;
        }
    }

    private final Stores<Target> targets;

    public StoreWriter(Stores<? extends Store> stores) {
        targets = stores.map(Target::new);
    }

    public void apply(List<Change> changes) {
        for (Change change : changes) {
            apply(change, targets.get(change.store()));
        }
    }

    /**
     * A key of the expiry index before which the index is empty. Starting there spares RocksDB a walk over tombstones,
     * and never changes an outcome.
     */
    public byte[] sweepCursor(StoreName store) {
        return targets.get(store).sweepCursor;
    }

    /** How many entries the sweep has removed from each store. Any thread may ask. */
    public Stores<Long> expired() {
        return targets.map(target -> target.expired.sum());
    }

    private static void apply(Change change, Target target) {
        if (change instanceof Change.Put put) {
            target.store.put(put.key(), put.value());
        } else if (change instanceof Change.Schedule schedule) {
            target.store.put(schedule.dueKey(), schedule.value());
            target.sweepCursor = earlier(target.sweepCursor, schedule.dueKey());
        } else if (change instanceof Change.Delete delete) {
            target.store.delete(delete.key());
        } else if (change instanceof Change.Expire expire) {
            target.store.delete(expire.key());
            target.expired.add(Math.max(1, Keys.loneTokensUnder(expire.key())));
        } else if (change instanceof Change.MoveSweepCursor move) {
            target.sweepCursor = move.dueKey();
        } else {
            throw new IllegalArgumentException("an unknown kind of change: " + change);
        }
    }

    private static byte[] earlier(byte[] one, byte[] other) {
        return Arrays.compareUnsigned(one, other) <= 0 ? one : other;
    }
}
