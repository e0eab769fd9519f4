package dev.jeton.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.state.query.Deadline;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** {@code /health/live} and {@code /health/ready}. */
public final class Health {
    private static final Duration READINESS_TIME = Duration.ofSeconds(1);

    private Health() {}

    /** The handler of GET for each of the two paths. */
    public static Map<String, Handler> handlers(Function<Deadline, CompletableFuture<Boolean>> readiness) {
        return Map.of(
                "/health/live", (request, nowMs, deadline) -> completedFuture(answer(true)),
                "/health/ready",
                        (request, nowMs, deadline) -> readiness
                                .apply(new Deadline(System.nanoTime() + READINESS_TIME.toNanos()))
                                .thenApply(Health::answer));
    }

    private static Response answer(boolean up) {
        return up
                ? Response.json(Map.of("status", "UP"))
                : Response.json(503, Map.of("status", "DOWN")).header("Retry-After", "1");
    }
}
