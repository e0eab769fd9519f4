package dev.jeton.processor.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.state.store.Store;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FilteredStoreTest {
    private static final int MANY = 3 * FilteredStore.MIN_CAPACITY;

    private final CountingStore inner = new CountingStore();
    private final FilteredStore store = new FilteredStore(inner);

    @Test
    void noKeyIsHiddenBeforeDuringOrAfterAnyScan() {
        IntStream.range(0, MANY).forEach(i -> inner.put(key(i), key(i)));
        Random random = new Random(1);

        for (int step = 0; step < 150; step++) {
            assertThat(inner.keys.stream().filter(key -> store.get(key) == null))
                    .as("hidden at step %d", step)
                    .isEmpty();
            store.maintain();
            random.ints(1_000, 0, 2 * MANY).forEach(i -> store.put(key(i), key(i)));
            random.ints(1_000, 0, 2 * MANY).forEach(i -> store.delete(key(i)));
        }

        assertThat(inner.scans).as("scans begun").isGreaterThan(2);
    }

    @Test
    void missesSeldomReachTheStoreHoweverManyKeysHaveComeAndGone() {
        IntStream.range(0, MANY).forEach(i -> inner.put(key(i), key(i)));
        settle();
        assertThat(readsOfMisses()).as("in a store that was large").isLessThan(50);

        for (int i = MANY; i < 10 * MANY; i++) {
            store.put(key(i), key(i));
            store.delete(key(i));
        }
        settle();
        assertThat(readsOfMisses()).as("after churn").isLessThan(50);

        int scans = inner.scans;
        settle();
        assertThat(inner.scans).as("scans at rest").isEqualTo(scans);
    }

    private void settle() {
        IntStream.range(0, 100).forEach(step -> store.maintain());
    }

    private int readsOfMisses() {
        inner.reads = 0;
        IntStream.range(-1_000, 0).forEach(i -> assertThat(store.get(key(i))).isNull());
        return inner.reads;
    }

    private static byte[] key(int number) {
        return ("t" + number).getBytes(UTF_8);
    }

    private static final class CountingStore implements Store {
        final NavigableSet<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
        int reads;
        int scans;

        @Override
        public byte[] get(byte[] key) {
            reads++;
            return keys.contains(key) ? key : null;
        }

        @Override
        public List<byte[]> keys(byte[] from, byte[] to, int limit) {
            scans += from.length == 1 ? 1 : 0;
            return keys.subSet(from, true, to, true).stream().limit(limit).toList();
        }

        @Override
        public void put(byte[] key, byte[] value) {
            keys.add(key);
        }

        @Override
        public void delete(byte[] key) {
            keys.remove(key);
        }
    }
}
