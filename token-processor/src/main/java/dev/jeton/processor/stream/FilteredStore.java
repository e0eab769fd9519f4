package dev.jeton.processor.stream;

import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import dev.jeton.state.store.Store;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Store} with a Bloom filter in front, which saves the reads of absent keys. In the denylist those are nearly
 * all. RocksDB has filters too, but its JNI throws a C++ exception for each miss. The stream thread writes, and any
 * thread reads.
 *
 * <p>A Bloom filter errs only towards "perhaps", and has each key before the store does. It cannot forget, so a full one
 * is replaced by a scan, in steps that hold up no command. Until the first scan ends, every read goes to the store.
 */
final class FilteredStore implements Store {
    static final int STEP = 2_000;
    static final int MIN_CAPACITY = 16_384;

    private static final byte[] FIRST_KEY = {0};
    private static final byte[] PAST_ALL_KEYS = {(byte) 0xff};

    private final Store store;
    private volatile @Nullable Filter inUse;
    private @Nullable Filter filling = new Filter(MIN_CAPACITY);
    private byte[] cursor = FIRST_KEY;
    private long scanned;

    FilteredStore(Store store) {
        this.store = store;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        Filter filter = inUse;
        return filter == null || filter.keys.mightContain(key) ? store.get(key) : null;
    }

    @Override
    public List<byte[]> keys(byte[] from, byte[] to, int limit) {
        return store.keys(from, to, limit);
    }

    @Override
    public void put(byte[] key, byte[] value) {
        Filter filter = inUse;
        if (filter != null) {
            filter.add(key);
        }
        if (filling != null) {
            filling.add(key);
        }
        store.put(key, value);
    }

    @Override
    public void delete(byte[] key) {
        store.delete(key);
    }

    /** Takes the next step of a scan, if one is needed. The writing thread calls it now and then. */
    void maintain() {
        Filter filter = inUse;
        if (filling == null && filter != null && filter.isFull()) {
            filling = new Filter(Math.max(MIN_CAPACITY, 2 * scanned));
            cursor = FIRST_KEY;
            scanned = 0;
        }
        if (filling != null) {
            scanInto(filling);
        }
    }

    private void scanInto(Filter next) {
        List<byte[]> keys = store.keys(cursor, PAST_ALL_KEYS, STEP);
        keys.forEach(next::add);
        scanned += keys.size();
        if (keys.size() < STEP) {
            inUse = next;
            filling = null;
        } else {
            byte[] last = keys.get(STEP - 1);
            cursor = Arrays.copyOf(last, last.length + 1);
        }
    }

    private static final class Filter {
        final BloomFilter<byte[]> keys;
        private long capacity;

        Filter(long capacity) {
            this.keys = BloomFilter.create(Funnels.byteArrayFunnel(), capacity);
            this.capacity = capacity;
        }

        void add(byte[] key) {
            keys.put(key);
            capacity--;
        }

        boolean isFull() {
            return capacity < 0;
        }
    }
}
