package dev.jeton.processor.stream;

import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Store;
import dev.jeton.state.store.StoreView;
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
import org.jspecify.annotations.Nullable;

/** A Streams key-value store, as the rules see it. */
final class StreamsStore implements Store {
    private final KeyValueStore<Bytes, byte[]> store;
    private final View view;

    StreamsStore(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
        // Uncommitted state is safe to show: the log is durable, and a replay would reach the same state.
        this.view = new View(store.readOnly(IsolationLevel.READ_UNCOMMITTED), new ConcurrentHashMap<>());
    }

    /** The view that interactive queries read, from any thread. */
    StoreView view() {
        return view;
    }

    long approximateSize() {
        return store.approximateNumEntries();
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return view.get(key);
    }

    @Override
    public List<byte[]> keys(byte[] from, byte[] to, int limit) {
        return view.keys(from, to, limit);
    }

    @Override
    public void put(byte[] key, byte[] value) {
        store.put(Bytes.wrap(key), value);
        view.forget(key);
    }

    @Override
    public void delete(byte[] key) {
        // delete() would first read the old value.
        store.put(Bytes.wrap(key), null);
        view.forget(key);
    }

    /**
     * Most reads are of a few shared keys, mostly absent, and RocksDB's JNI throws a C++ exception for each miss. So
     * those are kept in memory until they are written. A write's removal waits for any load of its key that is under
     * way, so no stale value outlives the write.
     */
    private record View(ReadOnlyKeyValueStore<Bytes, byte[]> store, Map<Bytes, Optional<byte[]>> shared)
            implements StoreView {
        private static final int MAX_SHARED = 1_024;

        @Override
        public byte @Nullable [] get(byte[] key) {
            if (!Keys.isShared(key)) {
                return store.get(Bytes.wrap(key));
            }
            if (shared.size() > MAX_SHARED) {
                shared.clear();
            }
            return shared.computeIfAbsent(Bytes.wrap(key), absent -> Optional.ofNullable(store.get(absent)))
                    .orElse(null);
        }

        void forget(byte[] key) {
            if (Keys.isShared(key)) {
                shared.remove(Bytes.wrap(key));
            }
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
    }
}
