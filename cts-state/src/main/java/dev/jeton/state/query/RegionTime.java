package dev.jeton.state.query;

import dev.jeton.schemas.internal.SweepTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The time that a region's sweep has accepted. A processor and a broker agree on it, and it does not leap, so a step
 * that cannot be undone waits for it, whatever one gateway's clock says.
 */
public interface RegionTime {
    /** Blocks for a moment. Empty while no processor answers. */
    Optional<SweepTime> read();

    default boolean hasReached(long timeMs) {
        return read().filter(time -> time.getCurrentMs() >= timeMs).isPresent();
    }

    /** When to start a waiting period: never earlier than the region has been, whatever {@code ownMs} says. */
    default OptionalLong latestOr(long ownMs) {
        return read().stream()
                .mapToLong(time -> Math.max(time.getFurthestMs(), ownMs))
                .findFirst();
    }

    /** One that reads this at most once, when it is first asked. */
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
