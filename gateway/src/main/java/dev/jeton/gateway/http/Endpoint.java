package dev.jeton.gateway.http;

import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import java.util.concurrent.CompletableFuture;

/** Answers one route. It may throw a {@link Refusal}, or fail with one, and must not block. */
public interface Endpoint {
    CompletableFuture<Response> handle(Request request);
}
