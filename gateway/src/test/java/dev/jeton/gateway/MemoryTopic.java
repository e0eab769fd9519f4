package dev.jeton.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/** A compacted topic in memory. */
public final class MemoryTopic {
    public final List<Map.Entry<String, byte[]>> records = new ArrayList<>();

    /** One node's view, which moves only when that node catches up. */
    public SharedTopic view() {
        return new SharedTopic() {
            private BiConsumer<String, byte[]> reader;
            private int position;

            @Override
            public void follow(BiConsumer<String, byte[]> follower) {
                reader = follower;
            }

            @Override
            public CompletableFuture<Void> publish(String key, byte[] value) {
                records.add(new AbstractMap.SimpleEntry<>(key, value));
                return completedFuture(null);
            }

            @Override
            public CompletableFuture<Void> catchUp(Deadline deadline) {
                for (; position < records.size(); position++) {
                    reader.accept(
                            records.get(position).getKey(),
                            records.get(position).getValue());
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
            }
        }
    }
}
