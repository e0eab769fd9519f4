package dev.jeton.system.faults;

import dev.jeton.system.faults.Operation.Held;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Tokens in the order in which they were added, to draw from. Thread-safe. */
final class Tokens {
    private final List<Held> tokens = new ArrayList<>();

    synchronized void add(Held token) {
        tokens.add(token);
    }

    Optional<Held> any(Random random) {
        return amongLatest(Integer.MAX_VALUE, random);
    }

    /** Draws from the latest 20, the latest 200 and all equally often, since a fault mostly hits what is new. */
    Optional<Held> mostlyNew(Random random) {
        return amongLatest(List.of(20, 200, Integer.MAX_VALUE).get(random.nextInt(3)), random);
    }

    private synchronized Optional<Held> amongLatest(int count, Random random) {
        int size = tokens.size();
        return size == 0 ? Optional.empty() : Optional.of(tokens.get(size - 1 - random.nextInt(Math.min(size, count))));
    }

    synchronized List<Held> all() {
        return List.copyOf(tokens);
    }
}
