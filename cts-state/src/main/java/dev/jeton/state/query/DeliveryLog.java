package dev.jeton.state.query;

import dev.jeton.schemas.events.Event;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** What gateways need of Kafka to tell other servers of revocations. Nothing is created or read until it is asked for. */
public interface DeliveryLog {
    /** A fact that revokes a grant, cuts grants off or changes a client, and its partition of the events. */
    record Fact(Event event, int partition) {}

    /** One of the gateways that share the events' partitions. One thread calls it. */
    interface Worker {
        /** Says which partitions are this worker's from now on. */
        void own(Set<Integer> partitions);

        /** Blocks until the facts have had their effect. If it throws, or its process dies, some worker gets them again. */
        void handle(List<Fact> facts);
    }

    /** The outbox, which is created if it is missing. Blocks, and throws if Kafka refuses. */
    SharedTopic openOutbox();

    /** Starts handing the worker its share of this region's facts, and of those that are mirrored from {@code otherRegions}. */
    void share(Worker worker, Supplier<Set<String>> otherRegions);
}
