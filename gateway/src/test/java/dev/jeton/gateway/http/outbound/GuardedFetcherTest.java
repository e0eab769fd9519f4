package dev.jeton.gateway.http.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.http.Refusal;
import dev.jeton.state.query.UnavailableException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every name is resolved by the test, and every connection is to its own server on loopback. */
class GuardedFetcherTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final AtomicInteger requests = new AtomicInteger();
    private final AtomicInteger lookUps = new AtomicInteger();
    private final List<GuardedFetcher> fetchers = new ArrayList<>();
    private HttpServer server;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
        server.createContext("/", exchange -> {
            requests.incrementAndGet();
            String path = exchange.getRequestURI().getPath();
            exchange.getResponseHeaders().add("Location", "/ok");
            exchange.getResponseHeaders().add("Cache-Control", path.equals("/ok") ? "public, max-age=120" : "no-store");
            exchange.sendResponseHeaders(path.matches("/\\d+") ? Integer.parseInt(path.substring(1)) : 200, 0);
            try (exchange) {
                do {
                    exchange.getResponseBody()
                            .write((path.equals("/html") ? "<p>" : "\uFEFF{\"a\":1}").getBytes(UTF_8));
                    exchange.getResponseBody().flush();
                    LockSupport.parkNanos(path.equals("/trickle") ? MILLISECONDS.toNanos(200) : 0);
                } while (path.equals("/endless") || path.equals("/trickle"));
            }
        });
        server.start();
    }

    @AfterEach
    void stop() {
        fetchers.forEach(GuardedFetcher::close);
        server.stop(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"app.example", "127.0.0.1"})
    void hostAtAPrivateAddressIsReachedOnlyIfItIsNamed(String host) {
        GuardedFetcher fetcher = fetcher(PublicAddresses::isPublic, LOOPBACK);

        assertThatThrownBy(() -> fetcher.fetch(url(host, "/ok"), false).join()).hasRootCauseMessage("private_address");
        assertThat(requests).hasValue(0);
        assertThat(fetcher.fetch(url(host, "/ok"), true).join())
                .isEqualTo(new GuardedFetcher.Fetched(Map.of("a", 1), Optional.of(Duration.ofSeconds(120))));
    }

    @Test
    void onePrivateAddressAmongPublicOnesIsEnoughToRefuse() {
        GuardedFetcher fetcher = fetcher(
                LOOPBACK::equals, LOOPBACK, Subnet.addressOf("127.0.0.2").orElseThrow());

        assertThatThrownBy(() -> fetcher.fetch(url("app.example", "/ok"), false).join())
                .hasRootCauseMessage("private_address");
        assertThat(requests).hasValue(0);
    }

    @Test
    void connectionUsesTheVeryAnswerThatWasChecked() {
        fetcher(LOOPBACK::equals, LOOPBACK)
                .fetch(url("rebinding.example", "/ok"), false)
                .join();

        assertThat(List.of(lookUps.get(), requests.get())).containsExactly(1, 1);
    }

    @ParameterizedTest
    @CsvSource({"/302, answered 302", "/404, answered 404", "/html, not one JSON object", "/endless, limit of 32 KiB"})
    void answerThatIsNoDocumentIsRefusedWithItsCause(String path, String cause) {
        assertThatThrownBy(() -> fetcher(any -> true, LOOPBACK)
                        .fetch(url("app.example", path), false)
                        .join())
                .cause()
                .isInstanceOfSatisfying(
                        Refusal.class,
                        refusal -> assertThat(refusal.description()).contains(cause));
        assertThat(requests).hasValue(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/503", "/trickle"})
    void serverThatFailsOrStallsIsOnlyUnavailable(String path) {
        assertThatThrownBy(() -> fetcher(any -> true, LOOPBACK)
                        .fetch(url("app.example", path), false)
                        .join())
                .hasCauseInstanceOf(UnavailableException.class);
    }

    @ParameterizedTest
    @CsvSource({
        "8.8.8.8, true",
        "172.32.0.1, true",
        "2606:4700::1, true",
        "64:ff9b::808:808, true",
        "0.0.0.0, false",
        "10.1.2.3, false",
        "100.100.100.200, false",
        "127.9.9.9, false",
        "169.254.169.254, false",
        "172.31.0.1, false",
        "192.168.0.1, false",
        "255.255.255.255, false",
        "::, false",
        "::1, false",
        "::ffff:10.0.0.1, false",
        "::a00:1, false",
        "fd00:ec2::254, false",
        "fe80::1, false",
        "ff02::1, false",
        "64:ff9b::a00:1, false",
        "2002:a00:1::, false",
        "2001::1, false"
    })
    void addressesAreToldApartWithoutAnyConnection(String address, boolean isPublic) {
        assertThat(PublicAddresses.isPublic(Subnet.addressOf(address).orElseThrow()))
                .isEqualTo(isPublic);
    }

    private GuardedFetcher fetcher(Predicate<InetAddress> isPublic, InetAddress... answer) {
        GuardedFetcher fetcher = new GuardedFetcher(
                host -> {
                    lookUps.incrementAndGet();
                    return answer;
                },
                isPublic,
                null);
        fetchers.add(fetcher);
        return fetcher;
    }

    private URI url(String host, String path) {
        return URI.create("http://" + host + ":" + server.getAddress().getPort() + path);
    }
}
