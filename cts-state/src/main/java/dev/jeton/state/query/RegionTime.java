package dev.jeton.state.query;

import dev.jeton.schemas.internal.SweepTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The region's sweep time, by which entries expire. A processor and a broker agree on it, and it does not leap. So a
 * step that cannot be undone, such as deleting a key, waits for it, whatever one gateway's clock says.
 */
public interface RegionTime {
    /** Blocks for a moment. Empty while no processor answers. */
    Optional<SweepTime> read();

    default boolean hasReached(long timeMs) {
        return read().filter(time -> time.getCurrentMs() >= timeMs).isPresent();
    }

    /**
     * The time from which to count a waiting period: the later of {@code ownMs} and the furthest that the sweep has
     * been. Empty while no processor answers.
     */
    default OptionalLong latestOr(long ownMs) {
        return read().stream()
                .mapToLong(time -> Math.max(time.getFurthestMs(), ownMs))
                .findFirst();
    }

    /** A copy that reads the time when it is first asked, and then keeps that answer. Not thread-safe. */
    default RegionTime once() {
        List<Optional<SweepTime>> known = new ArrayList<>(1);
        return () -> {
            if (known.isEmpty()) {
                known.add(read());
            }
            return known.get(0);
        };
    }
}
