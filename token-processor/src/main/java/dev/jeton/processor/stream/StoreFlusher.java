package dev.jeton.processor.stream;

import java.lang.reflect.Field;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.RocksDBStore;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Supplies RocksDB stores, and can write them all to disk. RocksDB does so only when a memtable is full, which in a
 * quiet store takes weeks. After a crash that store would be older than its changelog's tombstones. Thread-safe.
 */
final class StoreFlusher {
    private static final Logger LOG = LoggerFactory.getLogger(StoreFlusher.class);

    private final Set<KeyValueStore<Bytes, byte[]>> supplied = Collections.newSetFromMap(new WeakHashMap<>());

    KeyValueBytesStoreSupplier supplier(String name) {

        return new KeyValueBytesStoreSupplier() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public KeyValueStore<Bytes, byte[]> get() {
                KeyValueStore<Bytes, byte[]> store = new DerivingStore(name);
                synchronized (supplied) {
                    supplied.add(store);
                }
                return store;
            }

            @Override
            public String metricsScope() {
                return DerivingStore.METRICS_SCOPE;
            }
        };
    }

    /** Blocks until every open store is written, standbys included. */
    void flush() {
        List<KeyValueStore<Bytes, byte[]>> stores;
        synchronized (supplied) {
            stores = List.copyOf(supplied);
        }
        stores.forEach(StoreFlusher::flush);
    }

    // Streams offers no flush that another thread may call. The store's own lock keeps it from being closed meanwhile.
    private static void flush(KeyValueStore<Bytes, byte[]> store) {
        try {
            Field field = RocksDBStore.class.getDeclaredField("db");
            field.setAccessible(true);
            synchronized (store) {
                if (store.isOpen()) {
                    // This flushes every column family together, and so the changelog's offset with the entries.
                    ((RocksDB) field.get(store)).getLiveFiles(true);
                }
            }
        } catch (ReflectiveOperationException | RocksDBException e) {
            LOG.warn("Cannot write the store {} to disk: {}", store.name(), e.getMessage());
        }
    }
}
