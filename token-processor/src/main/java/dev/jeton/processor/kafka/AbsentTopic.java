package dev.jeton.processor.kafka;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.query.UnavailableException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Stands in for a topic that Jeton has no right to create. It is empty, and takes no record. */
public record AbsentTopic(String name) implements SharedTopic {
    @Override
    public void follow(BiConsumer<String, byte @Nullable []> reader) {
        // There is nothing to read.
    }

    @Override
    public CompletableFuture<Void> publish(String key, byte @Nullable [] value) {
        return failedFuture(new UnavailableException("Jeton has had no right to create the topic " + name));
    }

    @Override
    public CompletableFuture<Void> catchUp(Deadline deadline) {
        return completedFuture(null);
    }
}
