package dev.jeton.gateway.oauth.signals;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Runs the steps that have one key one after the other, without blocking. Thread-safe. */
final class KeyedQueue {
    private final Map<Object, CompletableFuture<Void>> lastByKey = new ConcurrentHashMap<>();

    <T> CompletableFuture<T> run(Object key, Supplier<CompletableFuture<T>> step) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        CompletableFuture<Void> before = requireNonNullElse(lastByKey.put(key, done), completedFuture(null));
        // On another thread, or a long queue of steps that fail at once would overflow the stack.
        return before.thenCompose(turn -> step.get()).whenCompleteAsync((result, failure) -> {
            lastByKey.remove(key, done);
            done.complete(null);
        });
    }
}
