package dev.jeton.processor.stream;

import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * Adapts a Streams key-value store to {@link Store}. The stream thread writes, and interactive queries read from any
 * thread.
 */
final class StreamsStore implements Store {
    private static final int MAX_SHARED = 1_024;

    private final KeyValueStore<Bytes, byte[]> store;
    private final ReadOnlyKeyValueStore<Bytes, byte[]> view;

    // Most reads are of a few shared keys, so those are kept in memory until they are written. A write's removal waits
    // for any load of its key that is under way, so no stale value outlives the write.
    private final Map<Bytes, Optional<byte[]>> shared = new ConcurrentHashMap<>();

    StreamsStore(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
        // Uncommitted state is safe to show: the log is durable, and a replay would reach the same state.
        this.view = unwrapped(store).readOnly(IsolationLevel.READ_UNCOMMITTED);
    }

    // Removes the decorator that Streams gives a processor. It has no separate read-only view, so reads through it
    // would queue for the store's lock.
    @SuppressWarnings("unchecked")
    private static KeyValueStore<Bytes, byte[]> unwrapped(KeyValueStore<Bytes, byte[]> decorator) {
        return ((WrappedStateStore<KeyValueStore<Bytes, byte[]>, Bytes, byte[]>) decorator).wrapped();
    }

    long approximateSize() {
        return store.approximateNumEntries();
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        if (!Keys.isShared(key)) {
            return view.get(Bytes.wrap(key));
        }
        if (shared.size() > MAX_SHARED) {
            shared.clear();
        }
        return shared.computeIfAbsent(Bytes.wrap(key), absent -> Optional.ofNullable(view.get(absent)))
                .orElse(null);
    }

    @Override
    public List<byte[]> keys(byte[] from, byte[] to, int limit) {
        List<byte[]> keys = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> range = store.range(Bytes.wrap(from), Bytes.wrap(to))) {
            while (keys.size() < limit && range.hasNext()) {
                keys.add(range.next().key.get());
            }
        }
        return keys;
    }

    @Override
    public void put(byte[] key, byte[] value) {
        write(key, value);
    }

    @Override
    public void delete(byte[] key) {
        // The store's own delete() would first read the old value.
        write(key, null);
    }

    private void write(byte[] key, byte @Nullable [] value) {
        store.put(Bytes.wrap(key), value);
        if (Keys.isShared(key)) {
            shared.remove(Bytes.wrap(key));
        }
    }
}
