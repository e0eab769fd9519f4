package dev.jeton.gateway.token.region;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.realm.MutualTls;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.Deadline;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class RegionCallsTest {
    @Test
    void withdrawalIsStillValidWhenItsRegionComesBackAfterMinutes() throws Exception {
        Sealer sealer = new Sealer(new References(new byte[32]));
        Realm realm = Fixtures.realm();
        CompletableFuture<String> posted = new CompletableFuture<>();
        HttpServer home = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        home.createContext("/", exchange -> {
            posted.complete(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            exchange.sendResponseHeaders(503, -1);
        });
        home.start();
        URI url = URI.create("http://127.0.0.1:" + home.getAddress().getPort());
        Settings settings = new Settings(
                url, Map.of(), Map.of("us", new Settings.Region(url, false)), List.of(), MutualTls.DIRECT, Set.of());
        long nowMs = System.currentTimeMillis();
        Deadline later = new Deadline(System.nanoTime() + Duration.ofHours(1).toNanos());
        Request longAgo = new Request(
                null, "", settings, realm, nowMs - Duration.ofMinutes(5).toMillis(), later);

        try (Fetcher fetcher = Fetcher.direct()) {
            new RegionCalls("eu", sealer, fetcher, null, Clock.systemUTC())
                    .submit("us", Route.toPartition(0), LogRecord.getDefaultInstance(), longAgo, later);

            String call = posted.get(1, TimeUnit.MINUTES).substring("call=".length());
            assertThat(sealer.openAnySize(Sealer.Purpose.REGION_CALL, realm, call)
                            .orElseThrow()
                            .getExpiresAtMs())
                    .isGreaterThan(nowMs);
        } finally {
            home.stop(0);
        }
    }
}
