package dev.jeton.gateway.http.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import dev.jeton.http.ErrorCode;
import dev.jeton.http.Json;
import dev.jeton.http.Refusal;
import dev.jeton.state.query.UnavailableException;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hc.client5.http.DnsResolver;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.auth.CredentialsProviderBuilder;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.client5.http.impl.routing.SystemDefaultRoutePlanner;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a document from a URL that a stranger has chosen. Unless the configuration names the host, all its addresses must be
 * public. They are checked by the resolver whose answer the connection then uses, so DNS cannot say one thing to the check
 * and another to the connection. The JDK's client has no place for that, and neither has a proxy. Thread-safe.
 */
public final class GuardedFetcher implements AutoCloseable {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(3);
    private static final int MAX_BYTES = 32 << 10;
    private static final int THREADS = 16;
    private static final int MAX_WAITING = 64;
    private static final Pattern MAX_AGE = Pattern.compile("(?i)\\bmax-age=\"?(\\d{1,9})");
    private static final Pattern NOT_CACHEABLE = Pattern.compile("(?i)no-store|no-cache");

    /** A JSON object, and how long its server lets it be kept, if it says so. */
    public record Fetched(Map<String, Object> json, Optional<Duration> maxAge) {}

    private record Body(String text, Optional<Duration> maxAge) {}

    /** Finds a host's addresses. It may block. */
    public interface Resolver {
        InetAddress[] addressesOf(String host) throws UnknownHostException;
    }

    private final Resolver resolver;
    private final Predicate<InetAddress> isPublic;
    private final @Nullable EnvironmentProxy proxy;
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            THREADS,
            THREADS,
            1,
            MINUTES,
            new ArrayBlockingQueue<>(MAX_WAITING),
            new DefaultThreadFactory("jeton-fetch", true));
    /** For named hosts, and for the others. Each is made when it is first needed. */
    private final Map<Boolean, CloseableHttpClient> clients = new ConcurrentHashMap<>();

    GuardedFetcher(Resolver resolver, Predicate<InetAddress> isPublic, @Nullable EnvironmentProxy proxy) {
        this.resolver = resolver;
        this.isPublic = isPublic;
        this.proxy = proxy;
        threads.allowCoreThreadTimeOut(true);
    }

    /**
     * Follows no redirect. It fails with a {@link Refusal} where the URL is no good, and as unavailable where another try
     * may succeed.
     */
    public CompletableFuture<Fetched> fetch(URI url, boolean namedHost) {
        return get(url, "application/json", namedHost)
                .thenApply(body -> new Fetched(
                        Json.parseObject(body.text()).orElseThrow(() -> unusable("it is not one JSON object")),
                        body.maxAge()));
    }

    /** The same for a document of one of these media types. */
    public CompletableFuture<String> fetchText(URI url, String accept, boolean namedHost) {
        return get(url, accept, namedHost).thenApply(Body::text);
    }

    private CompletableFuture<Body> get(URI url, String accept, boolean namedHost) {
        HttpGet request = new HttpGet(url);
        request.setHeader("Accept", accept);
        CompletableFuture<Body> fetched = new CompletableFuture<>();
        try {
            var unused = fetched.completeAsync(() -> exchange(request, namedHost), threads);
        } catch (RejectedExecutionException busy) {
            return failedFuture(new UnavailableException("too many clients' documents are being fetched"));
        }
        // The client's own time-outs do not cover a body that trickles in.
        CompletableFuture.delayedExecutor(TIME_LIMIT.toMillis(), MILLISECONDS, Runnable::run)
                .execute(() -> {
                    if (fetched.completeExceptionally(unreachable())) {
                        request.cancel();
                    }
                });
        return fetched;
    }

    private Body exchange(HttpGet request, boolean namedHost) {
        try {
            return clients.computeIfAbsent(namedHost, this::newClient).execute(request, response -> {
                try {
                    return read(response);
                } catch (RuntimeException e) {
                    // Or the client would read the rest, however long.
                    request.cancel();
                    throw e;
                }
            });
        } catch (IOException | CancellationException e) {
            throw unreachable();
        }
    }

    private static Body read(ClassicHttpResponse response) throws IOException {
        int status = response.getCode();
        if (status >= 500 || status == 429) {
            throw unreachable();
        }
        if (status != 200 || response.getEntity() == null) {
            throw unusable("its server answered " + status + ", and must answer 200");
        }
        byte[] body = response.getEntity().getContent().readNBytes(MAX_BYTES + 1);
        if (body.length > MAX_BYTES) {
            throw unusable("it exceeds the limit of 32 KiB");
        }
        return new Body(
                new String(body, UTF_8).replace("\uFEFF", ""),
                maxAgeOf(Arrays.stream(response.getHeaders("Cache-Control"))
                        .map(Header::getValue)
                        .collect(Collectors.joining(","))));
    }

    private static Optional<Duration> maxAgeOf(String cacheControl) {
        if (NOT_CACHEABLE.matcher(cacheControl).find()) {
            return Optional.of(Duration.ZERO);
        }
        return MAX_AGE.matcher(cacheControl)
                .results()
                .findFirst()
                .map(age -> Duration.ofSeconds(Long.parseLong(age.group(1))));
    }

    private CloseableHttpClient newClient(boolean forNamedHosts) {
        Timeout timeLimit = Timeout.of(TIME_LIMIT);
        Http1Config limits = Http1Config.custom()
                .setMaxLineLength(8 << 10)
                .setMaxHeaderCount(100)
                .build();
        HttpClientBuilder client = HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(dnsFor(forNamedHosts))
                        .setConnectionFactory(ManagedHttpClientConnectionFactory.builder()
                                .http1Config(limits)
                                .build())
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(timeLimit)
                                .setSocketTimeout(timeLimit)
                                .build())
                        .setMaxConnPerRoute(THREADS)
                        .build())
                .setConnectionReuseStrategy((request, response, context) -> false)
                .setDefaultRequestConfig(
                        RequestConfig.custom().setProtocolUpgradeEnabled(false).build())
                .setUserAgent("Jeton")
                .disableRedirectHandling()
                .disableAutomaticRetries()
                .disableCookieManagement()
                .disableContentCompression();
        EnvironmentProxy way = proxy;
        if (forNamedHosts && way != null) {
            client.setRoutePlanner(new SystemDefaultRoutePlanner(way));
            way.login()
                    .ifPresent(login -> client.setDefaultCredentialsProvider(CredentialsProviderBuilder.create()
                            .add(
                                    new HttpHost(login.host(), login.port()),
                                    login.user(),
                                    login.password().toCharArray())
                            .build()));
        } else {
            client.setRoutePlanner(new DefaultRoutePlanner(null));
        }
        return client.build();
    }

    private DnsResolver dnsFor(boolean namedHosts) {
        return new DnsResolver() {
            @Override
            public InetAddress[] resolve(String host) throws UnknownHostException {
                InetAddress[] addresses = resolver.addressesOf(host);
                if (!namedHosts && !Arrays.stream(addresses).allMatch(isPublic)) {
                    throw ErrorCode.INVALID_REQUEST.because(
                            "private_address",
                            "The client's document is not at a public address, and the realm does not name its host.");
                }
                return addresses;
            }

            @Override
            public String resolveCanonicalHostname(String host) {
                return host;
            }
        };
    }

    private static Refusal unusable(String why) {
        return ErrorCode.INVALID_REQUEST.because(
                "client_document", "The client's document cannot be used: " + why + ".");
    }

    private static UnavailableException unreachable() {
        return new UnavailableException("the client's document cannot be fetched");
    }

    @Override
    public void close() {
        threads.shutdownNow();
        clients.values().forEach(client -> client.close(CloseMode.IMMEDIATE));
    }
}
