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
public final class OrdersApi {
    private OrdersApi() {}

    public static void main(String[] args) throws IOException {
        TokenVerifier verifier = TokenVerifier.builder(
                        URI.create(System.getenv("ISSUER")), "orders-api", System.getenv("CLIENT_SECRET"))
                .audience("orders-api")
                .build();
        verifier.awaitReady(Duration.ofSeconds(30));

        int port = Integer.parseInt(System.getenv("PORT"));
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(statusFor(verifier.verify(bearerToken(exchange))), -1);
            }
        });
        server.start();
        System.out.println("The API is ready.");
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
}
