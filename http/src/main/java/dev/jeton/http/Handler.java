package dev.jeton.http;

import dev.jeton.state.query.Deadline;
import java.util.concurrent.CompletableFuture;

/** Answers a request that needs no realm. It may throw a {@link Refusal}, or fail with one, and must not block. */
public interface Handler {
    CompletableFuture<Response> handle(RawRequest request, long nowMs, Deadline deadline);
}
