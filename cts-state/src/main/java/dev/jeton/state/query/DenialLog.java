package dev.jeton.state.query;

import dev.jeton.schemas.internal.Stored;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The denylist as a log, for the revocation feed: every change that is still in force, in an order that is the same at
 * every gateway of the region.
 */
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

    /** A denial, how far denials have been swept, or a clock that says its partition is complete up to that time. */
    record Entry(int partition, Stored value) {}

    /**
     * Some entries, and the position to read from next.
     *
     * @param fromStart the position asked for was not one of this log's
     * @param recent the page reaches the log's end, as that was a moment ago
     */
    record Page(List<Entry> entries, Position next, boolean fromStart, boolean recent) {}

    /** Completes with a bounded page as soon as there is one, and within about a second with an empty one. */
    CompletableFuture<Page> read(Position from);
}
