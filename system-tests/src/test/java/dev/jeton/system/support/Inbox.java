package dev.jeton.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.IOException;
import java.text.ParseException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.LinkedBlockingDeque;

/** A path of the {@link Stub} that takes JSON posts, as a webhook or a client's notification endpoint does. */
public final class Inbox {
    /** One post. */
    public record Received(String authorization, Map<String, Object> json) {}

    public volatile int status = 204;

    private final BlockingDeque<Received> received = new LinkedBlockingDeque<>();

    public Inbox(String path) {
        Stub.on(path, exchange -> {
            try (exchange) {
                received.add(new Received(
                        exchange.getRequestHeaders().getFirst("Authorization"),
                        JSONObjectUtils.parse(
                                new String(exchange.getRequestBody().readAllBytes(), UTF_8))));
                exchange.sendResponseHeaders(status, -1);
            } catch (ParseException e) {
                throw new IOException(e);
            }
        });
    }

    /** Waits for a post, and takes the newest. */
    public Received take() {
        await().pollDelay(Duration.ZERO).until(() -> !received.isEmpty());
        Received last = received.removeLast();
        received.clear();
        return last;
    }
}
