package dev.jeton.processor.stream;

import dev.jeton.state.store.Store;
import dev.jeton.state.store.StoreView;
import java.util.ArrayList;
import java.util.List;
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
        this.view = new View(store.readOnly(IsolationLevel.READ_UNCOMMITTED));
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
    }

    @Override
    public void delete(byte[] key) {
        // delete() would first read the old value.
        store.put(Bytes.wrap(key), null);
    }

    private record View(ReadOnlyKeyValueStore<Bytes, byte[]> store) implements StoreView {
        @Override
        public byte @Nullable [] get(byte[] key) {
            return store.get(Bytes.wrap(key));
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
