package dev.jeton.gateway.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.state.query.UnavailableException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.text.ParseException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fetches JSON from URLs that the configuration vouches for. It follows no redirect, and limits time and size. */
public final class Fetcher {
    private static final Logger LOG = LoggerFactory.getLogger(Fetcher.class);
    private static final Duration TIME_LIMIT = Duration.ofSeconds(3);
    private static final int MAX_BYTES = 256 << 10;
    private static final Duration FRESH = Duration.ofMinutes(5);

    /** However many callers ask, a server is not asked again sooner than this, even after a failure. */
    private static final Duration LEAST_INTERVAL = Duration.ofSeconds(5);

    private record Fetched(long atNanos, CompletableFuture<Map<String, Object>> document) {}

    private final Map<URI, Fetched> cache = new ConcurrentHashMap<>();
    private @Nullable HttpClient client;

    public CompletableFuture<Map<String, Object>> cached(URI url) {
        return notOlderThan(FRESH, url);
    }

    /** For when the cached document lacks something that a newer one may have. */
    public CompletableFuture<Map<String, Object>> recent(URI url) {
        return notOlderThan(LEAST_INTERVAL, url);
    }

    private CompletableFuture<Map<String, Object>> notOlderThan(Duration age, URI url) {
        long now = System.nanoTime();
        return cache.compute(url, (key, known) -> {
                    Duration limit =
                            known != null && known.document().isCompletedExceptionally() ? LEAST_INTERVAL : age;
                    return known != null && now - known.atNanos() < limit.toNanos()
                            ? known
                            : new Fetched(now, send(HttpRequest.newBuilder(url)));
                })
                .document();
    }

    /** Fails as unavailable unless the answer is a 200 with a JSON object. */
    public CompletableFuture<Map<String, Object>> send(HttpRequest.Builder builder) {
        return send(builder, TIME_LIMIT);
    }

    public CompletableFuture<Map<String, Object>> send(HttpRequest.Builder builder, Duration timeLimit) {
        HttpRequest request = builder.header("Accept", "application/json").build();
        // Off the caller's event loop, since making the client and resolving the host both block.
        return completedFuture(request)
                .thenComposeAsync(ready -> exchange(ready, timeLimit))
                .handle((response, failure) -> {
                    try {
                        if (failure != null) {
                            throw unavailable(
                                    request,
                                    UnavailableException.unwrap(failure).toString());
                        }
                        if (response.statusCode() != 200) {
                            throw unavailable(request, "it answered " + response.statusCode());
                        }
                        return JSONObjectUtils.parse(new String(response.body(), UTF_8).replace("\uFEFF", ""));
                    } catch (ParseException e) {
                        throw unavailable(request, "it did not answer with a JSON object");
                    }
                });
    }

    private CompletableFuture<HttpResponse<byte[]>> exchange(HttpRequest request, Duration timeLimit) {
        CompletableFuture<HttpResponse<byte[]>> sent = client().sendAsync(request, info -> new LimitedBody(MAX_BYTES));
        // The client's own timeout does not cover a body that trickles in.
        CompletableFuture.delayedExecutor(timeLimit.toMillis(), MILLISECONDS).execute(() -> sent.cancel(true));
        return sent;
    }

    private synchronized HttpClient client() {
        if (client == null) {
            client = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .followRedirects(HttpClient.Redirect.NEVER)
                    .build();
        }
        return client;
    }

    private static UnavailableException unavailable(HttpRequest request, String why) {
        LOG.warn("Cannot use {}: {}.", request.uri(), why);
        return new UnavailableException("a server that Jeton relies on did not answer properly");
    }
}
