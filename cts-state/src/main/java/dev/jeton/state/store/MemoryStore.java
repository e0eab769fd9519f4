package dev.jeton.state.store;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A {@link Store} on the heap, for running the rules without Kafka, as tests and simulations do. Not thread-safe. */
public final class MemoryStore implements Store {
    private final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);

    @Override
    public byte @Nullable [] get(byte[] key) {
        return entries.get(key);
    }

    @Override
    public List<byte[]> keys(byte[] from, byte[] to, int limit) {
        return entries.tailMap(from, true).keySet().stream()
                .takeWhile(key -> Arrays.compareUnsigned(key, to) <= 0)
                .limit(limit)
                .toList();
    }

    @Override
    public void put(byte[] key, byte[] value) {
        LoneBatches.derive(key, value, () -> get(key), this::write);
        write(key, value);
    }

    @Override
    public void delete(byte[] key) {
        LoneBatches.derive(key, null, () -> get(key), this::write);
        write(key, null);
    }

    private void write(byte[] key, byte @Nullable [] value) {
        entries.compute(key, (same, before) -> value);
    }

    /** A live, read-only view of the whole store, in the order of its keys. */
    public NavigableMap<byte[], byte[]> entries() {
        return Collections.unmodifiableNavigableMap(entries);
    }

    /** A store with the same entries, which later writes to this one do not affect. */
    public MemoryStore copy() {
        MemoryStore copy = new MemoryStore();
        copy.entries.putAll(entries);
        return copy;
    }
}
