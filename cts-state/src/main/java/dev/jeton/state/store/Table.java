package dev.jeton.state.store;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.Stored;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A store whose entries expire. Key-value stores have no TTL, so each entry has a place in an index by time. */
public final class Table {
    private static final byte[] NO_KEY = {};
    private static final byte[] INDEX_VALUE =
            Stored.newBuilder().setVersion(Format.VERSION).build().toByteArray();

    private final Store store;
    private final LongSupplier sweepTimeMs;

    // No index entry lies before this. It only spares RocksDB a walk over tombstones, and never changes an outcome.
    private byte[] cursor = Keys.due(0, NO_KEY);

    private final LongAdder removed = new LongAdder();

    /** Reviews are scheduled by {@code sweepTimeMs}, and never by a record's time, which a wrong clock may have set. */
    public Table(Store store, LongSupplier sweepTimeMs) {
        this.store = store;
        this.sweepTimeMs = sweepTimeMs;
    }

    /** The entry under {@code key}, or the default instance if there is none. */
    public static Stored read(StoreView store, byte[] key) {
        return parse(store.get(key));
    }

    /** The default instance for null. */
    public static Stored parse(byte @Nullable [] value) {
        try {
            return value == null ? Stored.getDefaultInstance() : Format.parse(Stored.parser(), value);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("a store holds an unreadable entry", e);
        }
    }

    public Stored get(byte[] key) {
        return read(store, key);
    }

    /** Replaces {@code before}, as {@link #get} returned it, and writes nothing if nothing has changed. */
    public void put(byte[] key, Stored before, Stored.Builder after) {
        Stored entry = after.setVersion(Format.VERSION).build();
        if (entry.equals(before)) {
            return;
        }
        store.put(key, entry.toByteArray());
        // An entry that is kept longer needs no new index entry: the sweep finds it too early, and looks again later.
        if (before.getVersion() == 0) {
            schedule(key, entry, sweepTimeMs.getAsLong());
        }
    }

    /** Adds a key that has no value and no expiry of its own. */
    public void index(byte[] key) {
        store.put(key, INDEX_VALUE);
    }

    /** Adds an entry that is not swept by itself, since it ends with another. */
    public void putDependent(byte[] key, Stored.Builder entry) {
        store.put(key, entry.setVersion(Format.VERSION).build().toByteArray());
    }

    public void removeDependent(byte[] key) {
        if (store.get(key) != null) {
            store.delete(key);
            removed.increment();
        }
    }

    public void unindex(byte[] key) {
        store.delete(key);
    }

    public void delete(byte[] key) {
        if (store.get(key) != null) {
            store.delete(key);
        }
    }

    /**
     * Looks at up to {@code limit} entries that are due, and removes those that have expired or are useless.
     *
     * @return whether that was all of them
     */
    public boolean sweep(long nowMs, int limit, Predicate<Stored> useless, Consumer<Stored> beforeRemoval) {
        byte[] end = Keys.due(nowMs, NO_KEY);
        if (Arrays.compareUnsigned(cursor, end) >= 0) {
            return true;
        }
        List<byte[]> due = store.keys(cursor, end, limit);
        boolean finished = due.size() < limit;
        cursor = finished ? end : due.get(due.size() - 1);
        for (byte[] dueKey : due) {
            store.delete(dueKey);
            review(Keys.targetOfDue(dueKey), nowMs, useless, beforeRemoval);
        }
        return finished;
    }

    /** How many entries the sweep has removed. Any thread may ask. */
    public long removed() {
        return removed.sum();
    }

    private void review(byte[] key, long nowMs, Predicate<Stored> useless, Consumer<Stored> beforeRemoval) {
        Stored entry = get(key);
        if (entry.getVersion() == 0) {
            return;
        }
        if (entry.getKeepUntilMs() < nowMs || useless.test(entry)) {
            beforeRemoval.accept(entry);
            store.delete(key);
            removed.increment();
        } else {
            schedule(key, entry, nowMs);
        }
    }

    private void schedule(byte[] key, Stored entry, long nowMs) {
        byte[] dueKey = Keys.due(Math.min(entry.getKeepUntilMs(), nowMs + Retention.REVIEW_MS), key);
        store.put(dueKey, INDEX_VALUE);
        if (Arrays.compareUnsigned(dueKey, cursor) < 0) {
            cursor = dueKey;
        }
    }
}
