package dev.jeton.verifier;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/**
 * Random ids of 128 bits or more, each with an expiry, in about 50 bytes apiece and with nothing for the garbage
 * collector to trace. One thread writes, and any thread reads without a lock.
 */
final class IdSet {
    private static final int LEAST_SLOTS = 1 << 10;
    // A slot is an id's two halves and its expiry, which is written last and is 0 while the slot is free.
    private static final int WIDTH = 3;

    private volatile AtomicLongArray table = new AtomicLongArray(LEAST_SLOTS * WIDTH);
    private int size;

    int size() {
        return size;
    }

    boolean contains(byte[] id) {
        AtomicLongArray slots = table;
        long high = half(id, 2);
        long low = half(id, 1);
        int slot = find(slots, high, low);
        // Compared again, since another id may have taken the free slot that the search ended at.
        return slots.get(slot + 2) != 0 && slots.get(slot) == high && slots.get(slot + 1) == low;
    }

    void add(byte[] id, long expiry, long now) {
        if (size >= table.length() / WIDTH * 3 / 4) {
            forget(now);
        }
        size += put(table, half(id, 2), half(id, 1), expiry) ? 1 : 0;
    }

    /** Moves what has not expired to a table that it half fills. */
    void forget(long now) {
        AtomicLongArray old = table;
        int live = (int) slotsOf(old).filter(slot -> old.get(slot + 2) > now).count();
        if (live == size && size < old.length() / WIDTH * 3 / 4) {
            return;
        }
        AtomicLongArray next = new AtomicLongArray(Math.max(LEAST_SLOTS, live * 2) * WIDTH);
        slotsOf(old)
                .filter(slot -> old.get(slot + 2) > now)
                .forEach(slot -> put(next, old.get(slot), old.get(slot + 1), old.get(slot + 2)));
        size = live;
        table = next;
    }

    private static IntStream slotsOf(AtomicLongArray slots) {
        return IntStream.range(0, slots.length() / WIDTH).map(index -> index * WIDTH);
    }

    private static boolean put(AtomicLongArray slots, long high, long low, long expiry) {
        int slot = find(slots, high, low);
        long known = slots.get(slot + 2);
        slots.set(slot, high);
        slots.set(slot + 1, low);
        slots.set(slot + 2, Math.max(known, Math.max(expiry, 1)));
        return known == 0;
    }

    // The id's slot, or else the free one where it would go.
    private static int find(AtomicLongArray slots, long high, long low) {
        int slot = Math.floorMod(low, slots.length() / WIDTH) * WIDTH;
        while (slots.get(slot + 2) != 0 && (slots.get(slot) != high || slots.get(slot + 1) != low)) {
            slot = (slot + WIDTH) % slots.length();
        }
        return slot;
    }

    // From the end, which is where a grant id is random.
    private static long half(byte[] id, int fromEnd) {
        return ByteBuffer.wrap(id).getLong(id.length - fromEnd * Long.BYTES);
    }
}
