package dev.jeton.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A server on loopback for the URLs that the tests' configuration names. Each test says what its paths answer. */
public final class Stub {
    public static final List<String> REQUESTED = new CopyOnWriteArrayList<>();

    private static final Map<String, HttpHandler> HANDLERS = new ConcurrentHashMap<>();
    private static final HttpServer SERVER = start();

    private Stub() {}

    public static String url() {
        return "http://127.0.0.1:" + SERVER.getAddress().getPort();
    }

    public static void on(String path, HttpHandler handler) {
        HANDLERS.put(path, handler);
    }

    public static void serve(String path, String body) {
        on(path, exchange -> answer(exchange, 200, body));
    }

    public static void answer(HttpExchange exchange, int status, String body) throws IOException {
        try (exchange) {
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }

    private static HttpServer start() {
        try {
            HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
            server.createContext("/", exchange -> {
                REQUESTED.add(exchange.getRequestURI().getPath());
                HANDLERS.getOrDefault(exchange.getRequestURI().getPath(), missing -> answer(missing, 404, ""))
                        .handle(exchange);
            });
            server.start();
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
