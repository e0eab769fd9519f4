package dev.jeton.state.query;

import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A small compacted topic that every node reads in full, and in the same order. */
public interface SharedTopic {
    /** Hands every record, past and future, to the reader on one thread. A null value is a deletion. */
    void follow(BiConsumer<String, byte @Nullable []> reader);

    /** Completes once the record is durable. */
    CompletableFuture<Void> publish(String key, byte @Nullable [] value);

    /** Completes once the reader has seen everything that was durable at the time of the call. */
    CompletableFuture<Void> catchUp(Deadline deadline);
}
