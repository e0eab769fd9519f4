package dev.jeton.gateway.token.log;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.state.id.Route;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Gives issues that overlap one route, as Kafka's sticky partitioner does for records without a key. They then share a write, an
 * fsync and a batch, however many partitions there are. Each new route is random, so tokens still spread evenly. Thread-safe.
 */
public final class StickyRoute {
    /** So many issues keep a route at most, which its partition's owner can take at once. */
    static final int MAX_ISSUES = 256;

    /** They keep it for this long at most, so that a partition which does not answer gets no more than its share. */
    static final long MAX_NANOS = MILLISECONDS.toNanos(100);

    private final Supplier<Route> random;
    private final LongSupplier nanos;
    private Route route;
    private long chosenAt;
    private int issues;
    private int underWay;

    public StickyRoute(Supplier<Route> random, LongSupplier nanos) {
        this.random = random;
        this.nanos = nanos;
        this.route = random.get();
    }

    /** Runs an issue with the route for its new grant. */
    public <T> CompletableFuture<T> with(Function<Route, CompletableFuture<T>> issue) {
        return CompletableFuture.completedFuture(begin()).thenCompose(issue).whenComplete((result, failure) -> end());
    }

    private synchronized Route begin() {
        long now = nanos.getAsLong();
        if (underWay == 0 || issues == MAX_ISSUES || now - chosenAt > MAX_NANOS) {
            route = random.get();
            chosenAt = now;
            issues = 0;
        }
        issues++;
        underWay++;
        return route;
    }

    private synchronized void end() {
        underWay--;
    }
}
