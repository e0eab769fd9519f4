package dev.jeton.processor.feed;

import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.query.DenialLog;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A buffer of the latest records of each partition of the denylist's changelog, from which all followers that keep up
 * are served. Thread-safe.
 */
final class RecentDenials {
    private static final int RECORDS = 16_384;
    private static final int PAGE = 1_024;

    private final List<NavigableMap<Long, Stored>> records = new ArrayList<>();

    /** The partition of each record that is held, oldest first. So a busy partition can use the room that the others leave. */
    private final Deque<Integer> arrivals = new ArrayDeque<>();

    /** The pages that have been read since the last change. Followers that keep up are at the same few positions. */
    private final Map<DenialLog.Position, DenialLog.Page> pages = new HashMap<>();

    private final long[] starts;
    private final long[] ends;

    RecentDenials(List<Long> at) {
        starts = at.stream().mapToLong(Long::longValue).toArray();
        ends = starts.clone();
        at.forEach(offset -> records.add(new TreeMap<>()));
    }

    synchronized void add(int partition, long offset, Stored value) {
        pages.clear();
        records.get(partition).put(offset, value);
        ends[partition] = offset + 1;
        arrivals.add(partition);
        if (arrivals.size() > RECORDS) {
            int oldest = arrivals.remove();
            starts[oldest] = records.get(oldest).pollFirstEntry().getKey() + 1;
        }
    }

    /** Says that the partition has nothing more before this offset, which may lie past transactions' markers. */
    synchronized void skipTo(int partition, long offset) {
        pages.clear();
        ends[partition] = Math.max(ends[partition], offset);
    }

    /** The page that starts at this position. Empty if any of its offsets lies outside the buffer. */
    synchronized Optional<DenialLog.Page> read(DenialLog.Position from) {
        return Optional.ofNullable(
                pages.computeIfAbsent(from, any -> collect(from).orElse(null)));
    }

    private Optional<DenialLog.Page> collect(DenialLog.Position from) {
        List<DenialLog.Entry> entries = new ArrayList<>();
        List<Long> next = new ArrayList<>(from.offsets());
        for (int partition = 0; partition < starts.length; partition++) {
            long offset = next.get(partition);
            if (offset < starts[partition] || offset > ends[partition]) {
                return Optional.empty();
            }
            Iterator<Map.Entry<Long, Stored>> tail =
                    records.get(partition).tailMap(offset, true).entrySet().iterator();
            for (int taken = 0; taken <= PAGE / starts.length && tail.hasNext(); taken++) {
                Map.Entry<Long, Stored> record = tail.next();
                entries.add(new DenialLog.Entry(partition, record.getValue()));
                next.set(partition, record.getKey() + 1);
            }
            if (!tail.hasNext()) {
                next.set(partition, ends[partition]);
            }
        }
        return Optional.of(
                new DenialLog.Page(entries, new DenialLog.Position(from.log(), next), false, reachesEnd(next)));
    }

    private boolean reachesEnd(List<Long> offsets) {
        return IntStream.range(0, ends.length).allMatch(partition -> offsets.get(partition) == ends[partition]);
    }
}
