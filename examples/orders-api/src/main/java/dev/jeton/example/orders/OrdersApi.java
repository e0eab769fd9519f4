package dev.jeton.example.orders;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;

/** An API behind the verifier library. It reads ISSUER, CLIENT_SECRET and PORT from the environment. */
public final class OrdersApi implements AutoCloseable {
    private final TokenVerifier verifier;
    private final HttpServer server;

    OrdersApi(URI issuer, String secret, int port) throws IOException {
        verifier = TokenVerifier.builder(issuer, "orders-api", secret)
                .audience("orders-api")
                .build();
        verifier.awaitReady(Duration.ofSeconds(30));

        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(statusFor(verifier.verify(bearerToken(exchange))), -1);
            }
        });
        server.start();
    }

    public static void main(String[] args) throws IOException {
        OrdersApi api = new OrdersApi(
                URI.create(System.getenv("ISSUER")),
                System.getenv("CLIENT_SECRET"),
                Integer.parseInt(System.getenv("PORT")));
        System.out.println("The API is ready at " + api.url());
    }

    URI url() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
    }

    private static int statusFor(Verification verification) {
        if (verification instanceof Verification.Valid token) {
            return token.scopes().contains("read") ? 200 : 403;
        }
        return verification instanceof Verification.Invalid ? 401 : 503;
    }

    private static String bearerToken(HttpExchange exchange) {
        String header = exchange.getRequestHeaders().getFirst("Authorization");
        return header != null && header.regionMatches(true, 0, "Bearer ", 0, 7) ? header.substring(7) : "";
    }

    @Override
    public void close() {
        server.stop(0);
        verifier.close();
    }
}
