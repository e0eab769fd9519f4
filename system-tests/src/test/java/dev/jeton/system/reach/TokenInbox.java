package dev.jeton.system.reach;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.support.Stub;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A path of the {@link Stub} that takes logout tokens or security events. */
final class TokenInbox {
    private static final AtomicInteger COUNT = new AtomicInteger();

    /** The tokens that it has accepted. */
    final List<String> accepted = new CopyOnWriteArrayList<>();

    final AtomicInteger attempts = new AtomicInteger();
    volatile int status = 200;
    volatile String authorization;

    private final String path = "/reach-inbox-" + COUNT.incrementAndGet();

    TokenInbox() {
        Stub.on(path, exchange -> {
            try (exchange) {
                String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                int answer = status;
                authorization = exchange.getRequestHeaders().getFirst("Authorization");
                if (answer < 300) {
                    accepted.add(body.replaceFirst("^logout_token=", ""));
                }
                attempts.incrementAndGet();
                exchange.sendResponseHeaders(answer, -1);
            }
        });
    }

    String url() {
        return Stub.url() + path;
    }

    List<Object> claims(String name) {
        return accepted.stream().map(token -> Reach.claim(token, name)).toList();
    }

    /** Waits for a token that has this claim. */
    String awaitWith(String name, Object value) {
        await().atMost(Duration.ofMinutes(1)).until(() -> claims(name).contains(value));
        return accepted.get(claims(name).indexOf(value));
    }
}
