package dev.jeton.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.nimbusds.jose.util.Base64URL;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/** A revocation feed on loopback with many random entries, and a real realm's key set. */
final class FilledFeed implements AutoCloseable {
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final String keySet;

    FilledFeed(int entries, String keySet) throws IOException {
        this.keySet = keySet;
        server.createContext("/revocations", exchange -> stream(exchange, entries));
        server.createContext("/connect/jwk_uri", exchange -> {
            try (Writer out = answer(exchange)) {
                out.write(keySet);
            }
        });
        server.setExecutor(threads);
        server.start();
    }

    URI url() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    String keySet() {
        return keySet;
    }

    private static void stream(HttpExchange exchange, int entries) throws IOException {
        long expiry = System.currentTimeMillis() / 1000 + 3_600;
        byte[] id = new byte[16];
        try (Writer out = answer(exchange)) {
            for (int i = 0; i < entries; i++) {
                ThreadLocalRandom.current().nextBytes(id);
                out.write("event: token\ndata: {\"id\":\"" + Base64URL.encode(id) + "\",\"exp\":" + expiry + "}\n\n");
            }
            while (!Thread.currentThread().isInterrupted()) {
                out.write("id: 1\nevent: heartbeat\ndata: {\"asOfMs\":" + System.currentTimeMillis() + "}\n\n");
                out.flush();
                LockSupport.parkNanos(MILLISECONDS.toNanos(400));
            }
        }
    }

    private static Writer answer(HttpExchange exchange) throws IOException {
        exchange.sendResponseHeaders(200, 0);
        return new BufferedWriter(new OutputStreamWriter(exchange.getResponseBody(), UTF_8));
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }
}
