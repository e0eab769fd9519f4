package dev.jeton.state.query;

import dev.jeton.schemas.events.Event;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Reads the facts that the region has published and committed. */
public interface EventLog {
    /**
     * Hands the facts since a time to {@code reader}, in order within each partition, on the calling thread. Returns
     * once {@code goOn} is false. That is asked at least every second, and told whether the log's end has been reached.
     */
    void read(long sinceMs, Consumer<Event> reader, Predicate<Boolean> goOn);
}
