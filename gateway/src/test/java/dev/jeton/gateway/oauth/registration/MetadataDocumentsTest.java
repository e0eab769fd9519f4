package dev.jeton.gateway.oauth.registration;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Json;
import dev.jeton.state.query.UnavailableException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How long a document is kept, by a clock that the test moves. */
class MetadataDocumentsTest {
    private final Realm realm = Fixtures.realmOf("metadataDocuments: {hosts: [127.0.0.1]}");
    private final Fetcher fetcher = Fetcher.direct();
    private final AtomicLong seconds = new AtomicLong();
    private final AtomicInteger fetches = new AtomicInteger();
    private final MetadataDocuments documents = new MetadataDocuments(
            fetcher.guarded(),
            new ClientJson(),
            Clock.fixed(Instant.EPOCH, ZoneOffset.UTC),
            () -> SECONDS.toNanos(seconds.get()));
    private volatile int status = 200;
    private volatile String cacheControl = "max-age=60";
    private HttpServer server;
    private String id;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        id = "http://127.0.0.1:" + server.getAddress().getPort() + "/client.json";
        server.createContext("/", exchange -> {
            try (exchange) {
                String name = "fetch " + fetches.incrementAndGet();
                exchange.getResponseHeaders().add("Cache-Control", cacheControl);
                exchange.sendResponseHeaders(status, 0);
                exchange.getResponseBody()
                        .write(Json.write(Map.of(
                                "client_id",
                                id,
                                "client_name",
                                name,
                                "redirect_uris",
                                List.of("https://app.example/cb"))));
            }
        });
        server.start();
    }

    @AfterEach
    void stop() {
        fetcher.close();
        server.stop(0);
    }

    @ParameterizedTest
    @CsvSource({"max-age=60, 60", "no-store, 10", "max-age=999999, 3600", "public, 300"})
    void documentIsKeptAsItsServerSaysWithinBounds(String header, long kept) {
        cacheControl = header;

        assertThat(Stream.of(0L, kept - 1, kept).map(this::nameAt)).containsExactly("fetch 1", "fetch 1", "fetch 2");
    }

    @Test
    void lastCopyOutlastsItsServersFailureForAnHour() {
        nameAt(0);
        status = 503;

        assertThat(nameAt(3_659)).isEqualTo("fetch 1");
        assertThatThrownBy(() -> nameAt(3_660)).hasCauseInstanceOf(UnavailableException.class);
    }

    @Test
    void withdrawnDocumentEndsItsClientAndNoErrorIsKept() {
        nameAt(0);
        status = 404;

        assertThatThrownBy(() -> nameAt(60)).hasRootCauseMessage("client_document");
        assertThat(documents.known(realm, id)).isEmpty();
        status = 200;
        assertThat(nameAt(60)).isEqualTo("fetch 3");
    }

    @Test
    void inventedUrlsCannotFloodAHostOrLockItsKnownClientsOut() {
        nameAt(0);
        for (int i = 0; i < 100; i++) {
            String invented = id + i;
            assertThatThrownBy(() -> documents.find(realm, invented).join());
        }

        assertThat(nameAt(60)).isEqualTo("fetch 61");
    }

    private String nameAt(long second) {
        seconds.set(second);
        return documents.find(realm, id).join().browser().name();
    }
}
