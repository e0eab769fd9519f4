package dev.jeton.gateway.http.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.gateway.crypto.Authorities;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.http.Json;
import dev.jeton.state.query.UnavailableException;
import java.net.InetAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.cert.X509Certificate;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls URLs that the configuration vouches for. It follows no redirect, and limits time and size. */
public final class Fetcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Fetcher.class);
    static final Duration TIME_LIMIT = Duration.ofSeconds(3);
    private static final int MAX_BYTES = 256 << 10;

    private final Map<URI, CachedDocument> documents = new ConcurrentHashMap<>();
    // Bounded, since strangers choose the URLs.
    private final Cache<PublicKeys.AtStranger, CachedDocument> strangersKeys =
            Caffeine.newBuilder().maximumSize(200).build();
    private final GuardedFetcher guarded;
    private final @Nullable EnvironmentProxy proxy;
    private final Map<PublicKeys.OfPlatform, CachedDocument> platformsKeys = new ConcurrentHashMap<>();
    /** By the CAs that they trust. Each is made when it is first needed. */
    private final Map<List<X509Certificate>, HttpClient> clients = new ConcurrentHashMap<>();

    private Fetcher(@Nullable EnvironmentProxy proxy) {
        this.proxy = proxy;
        guarded = new GuardedFetcher(InetAddress::getAllByName, PublicAddresses::isPublic, proxy);
    }

    /** For the deployment's own servers. */
    public static Fetcher direct() {
        return new Fetcher(null);
    }

    /** For other people's servers, which may be reachable only through {@code HTTPS_PROXY}. */
    public static Fetcher throughProxyOf(Map<String, String> environment) {
        return new Fetcher(EnvironmentProxy.of(environment).orElse(null));
    }

    /** The document at this URL. An answer that is not {@code usable} counts as a failure, and replaces nothing. */
    public CachedDocument document(URI url, Predicate<Map<String, Object>> usable) {
        return documents.computeIfAbsent(url, same -> cached(url, () -> send(HttpRequest.newBuilder(url)), usable));
    }

    /** The same for a stranger's key set. */
    CachedDocument document(PublicKeys.AtStranger keys, Predicate<Map<String, Object>> usable) {
        return strangersKeys.get(
                keys,
                same -> cached(
                        keys.url(),
                        () -> guarded.fetch(keys.url(), keys.namedHost()).thenApply(GuardedFetcher.Fetched::json),
                        usable));
    }

    /** The same for a workload platform's key set. */
    CachedDocument document(PublicKeys.OfPlatform keys, Predicate<Map<String, Object>> usable) {
        return platformsKeys.computeIfAbsent(
                keys, same -> cached(keys.url(), () -> new PlatformKeys(keys, this).fetch(), usable));
    }

    private static CachedDocument cached(
            URI url, Supplier<CompletableFuture<Map<String, Object>>> source, Predicate<Map<String, Object>> usable) {
        return new CachedDocument(
                () -> source.get().thenApply(json -> {
                    if (!usable.test(json)) {
                        throw unavailable(url, "it is not the document that belongs there");
                    }
                    return json;
                }),
                System::nanoTime);
    }

    /** For URLs that the configuration does not vouch for. */
    public GuardedFetcher guarded() {
        return guarded;
    }

    /** Fails as unavailable unless the answer is a 200 with a JSON object. */
    public CompletableFuture<Map<String, Object>> send(HttpRequest.Builder builder) {
        return send(builder, TIME_LIMIT);
    }

    public CompletableFuture<Map<String, Object>> send(HttpRequest.Builder builder, Duration timeLimit) {
        return send(builder, timeLimit, List.of());
    }

    /** The same, trusting only these CAs if there are any. */
    CompletableFuture<Map<String, Object>> send(
            HttpRequest.Builder builder, Duration timeLimit, List<X509Certificate> authorities) {
        return call(builder, timeLimit, authorities, UnaryOperator.identity()).thenApply(response -> {
            if (response.statusCode() != 200) {
                throw unavailable(response.uri(), "it answered " + response.statusCode());
            }
            try {
                return JSONObjectUtils.parse(new String(response.body(), UTF_8).replace("\uFEFF", ""));
            } catch (ParseException e) {
                throw unavailable(response.uri(), "it did not answer with a JSON object");
            }
        });
    }

    /** Posts a notification. Fails as unavailable unless the answer is a 2xx. */
    public CompletableFuture<Void> post(URI url, String bearerToken, Map<String, Object> body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .header("Authorization", "Bearer " + bearerToken)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(Json.write(body)));
        return statusOf(request, TIME_LIMIT).thenAccept(status -> {
            if (status / 100 != 2) {
                throw unavailable(originOf(url), "it answered " + status);
            }
        });
    }

    /** Fails as unavailable only if there is no answer. */
    public CompletableFuture<Integer> statusOf(HttpRequest.Builder request, Duration timeLimit) {
        return call(request, timeLimit, List.of(), Fetcher::originOf).thenApply(HttpResponse::statusCode);
    }

    // Many services have their secret in the URL, so the log gets its origin alone.
    private static URI originOf(URI url) {
        return URI.create(url.getScheme() + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort()));
    }

    private CompletableFuture<HttpResponse<byte[]>> call(
            HttpRequest.Builder builder,
            Duration timeLimit,
            List<X509Certificate> authorities,
            UnaryOperator<URI> logged) {
        if (proxy != null) {
            proxy.authorize(builder);
        }
        // Kubernetes serves its key set under the second type alone.
        HttpRequest request = builder.header("Accept", "application/json, application/jwk-set+json")
                .build();
        // Off the caller's event loop, since making the client and resolving the host both block.
        return completedFuture(request)
                .thenComposeAsync(
                        ready -> exchange(clients.computeIfAbsent(authorities, this::newClient), ready, timeLimit))
                .exceptionally(failure -> {
                    throw unavailable(
                            logged.apply(request.uri()),
                            UnavailableException.unwrap(failure).toString());
                });
    }

    private static CompletableFuture<HttpResponse<byte[]>> exchange(
            HttpClient client, HttpRequest request, Duration timeLimit) {
        CompletableFuture<HttpResponse<byte[]>> sent = client.sendAsync(request, info -> new LimitedBody(MAX_BYTES));
        // The client's own timeout does not cover a body that trickles in.
        CompletableFuture.delayedExecutor(timeLimit.toMillis(), MILLISECONDS).execute(() -> sent.cancel(true));
        return sent;
    }

    private HttpClient newClient(List<X509Certificate> authorities) {
        return HttpClient.newBuilder()
                .sslContext(Authorities.trusting(authorities))
                .proxy(proxy == null ? ProxySelector.getDefault() : proxy)
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .build();
    }

    @Override
    public void close() {
        guarded.close();
    }

    static UnavailableException unavailable(URI url, String why) {
        LOG.warn("Cannot use {}: {}.", url, why);
        return new UnavailableException("a server that Jeton relies on did not answer properly");
    }
}
