package dev.jeton.gateway.authentication.secret;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A bounded queue with a lane for each source, served in turn, so that one source cannot crowd out another. Not
 * thread-safe.
 */
final class FairQueue<T> {
    private final int capacity;
    private final Map<String, Deque<T>> lanes = new LinkedHashMap<>();
    private int size;

    FairQueue(int capacity) {
        this.capacity = capacity;
    }

    /**
     * Adds an item. If there is no room, returns what had to go: the newest of the longest lane, which may be this
     * item.
     */
    Optional<T> add(String source, T item) {
        Deque<T> own = lanes.computeIfAbsent(source, name -> new ArrayDeque<>());
        own.add(item);
        if (size < capacity) {
            size++;
            return Optional.empty();
        }
        Deque<T> longest = Collections.max(lanes.values(), Comparator.comparingInt(Deque::size));
        T dropped = (longest.size() > own.size() ? longest : own).removeLast();
        lanes.values().removeIf(Deque::isEmpty);
        return Optional.of(dropped);
    }

    Optional<T> poll() {
        return lanes.keySet().stream().findFirst().map(source -> {
            Deque<T> lane = requireNonNull(lanes.remove(source));
            T next = lane.remove();
            if (!lane.isEmpty()) {
                lanes.put(source, lane);
            }
            size--;
            return next;
        });
    }
}
