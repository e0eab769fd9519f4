package dev.jeton.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.query.UnavailableException;
import java.util.AbstractMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** A compacted topic in memory. */
public final class MemoryTopic {
    public final List<Map.Entry<String, byte[]>> records = new CopyOnWriteArrayList<>();

    /** A write under a key that passes this test fails. */
    public volatile Predicate<String> refusing = key -> false;

    private final List<AtomicInteger> positions = new CopyOnWriteArrayList<>();

    /** One node's view, which moves only when that node catches up. */
    public SharedTopic view() {
        AtomicInteger position = new AtomicInteger();
        positions.add(position);
        return new SharedTopic() {
            private BiConsumer<String, byte[]> reader;

            @Override
            public void follow(BiConsumer<String, byte[]> follower) {
                reader = follower;
            }

            @Override
            public CompletableFuture<Void> publish(String key, byte[] value) {
                if (refusing.test(key)) {
                    return failedFuture(new UnavailableException("the test refuses it"));
                }
                records.add(new AbstractMap.SimpleEntry<>(key, value));
                return completedFuture(null);
            }

            @Override
            public synchronized CompletableFuture<Void> catchUp(Deadline deadline) {
                while (position.get() < records.size()) {
                    Map.Entry<String, byte[]> next = records.get(position.getAndIncrement());
                    reader.accept(next.getKey(), next.getValue());
                }
                return completedFuture(null);
            }
        };
    }

    public void compact() {
        Set<String> later = new HashSet<>();
        for (int i = records.size() - 1; i >= 0; i--) {
            if (!later.add(records.get(i).getKey())) {
                records.remove(i);
                int removed = i;
                positions.forEach(position -> position.updateAndGet(next -> next > removed ? next - 1 : next));
            }
        }
    }
}
