package dev.jeton.state.query;

import dev.jeton.schemas.internal.Stored;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Every change to the denylist that is still in force, in an order that is the same at every gateway of the region. */
public interface DenialLog {
    /**
     * A place in the log.
     *
     * @param log names this region's log, so that a place in another is not mistaken for one in it
     * @param offsets one for each partition
     */
    record Position(long log, List<Long> offsets) {
        public static final Position START = new Position(0, List.of());
    }

    /** A denial, or a clock that says its partition is complete up to that time. */
    record Entry(int partition, Stored value) {}

    /** With {@code fromStart}, the position asked for was not one of this log's. */
    record Page(List<Entry> entries, Position next, boolean fromStart) {}

    /** Completes with a bounded page as soon as there is one, and within about a second with an empty one. */
    CompletableFuture<Page> read(Position from);
}
