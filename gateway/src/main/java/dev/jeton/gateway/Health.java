package dev.jeton.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.http.Routes;
import dev.jeton.state.query.Deadline;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** {@code /health/live} and {@code /health/ready}. */
public final class Health {
    private static final Duration READINESS_TIME = Duration.ofSeconds(1);

    private Health() {}

    public static Routes routes(Function<Deadline, CompletableFuture<Boolean>> readiness) {
        return new Routes()
                .addGlobal("GET", "/health/live", (request, nowMs, deadline) -> completedFuture(answer(true)))
                .addGlobal(
                        "GET",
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
