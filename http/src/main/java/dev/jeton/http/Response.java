package dev.jeton.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.verifier.internal.Uris;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** An answer. Nothing may be cached unless it says otherwise. */
public final class Response {
    /** A piece of a stream: bytes that many streams share, and so are never copied or changed, between two texts of its own. */
    public record Chunk(String before, ByteBuffer shared, String after) {
        public boolean isEmpty() {
            return before.isEmpty() && !shared.hasRemaining() && after.isEmpty();
        }

        @Override
        public String toString() {
            return before + UTF_8.decode(shared.duplicate()) + after;
        }
    }

    private final int status;
    private final byte[] body;
    private final Map<String, String> headers = new LinkedHashMap<>();

    private final List<String> cookies = new ArrayList<>(0);

    private @Nullable Flux<Chunk> stream;
    private boolean holdsFlow;

    private Response(int status, byte[] body) {
        this.status = status;
        this.body = body;
        // RFC 6749 5.1.
        headers.put("Cache-Control", "no-store");
        headers.put("Pragma", "no-cache");
        headers.put("X-Content-Type-Options", "nosniff");
    }

    public static Response json(Map<String, ?> body) {
        return json(200, body);
    }

    public static Response json(int status, Map<String, ?> body) {
        return new Response(status, Json.write(body)).header("Content-Type", "application/json");
    }

    public static Response text(int status, String contentType, String body) {
        return bytes(status, contentType, body.getBytes(UTF_8));
    }

    public static Response bytes(int status, String contentType, byte[] body) {
        return new Response(status, body).header("Content-Type", contentType);
    }

    /** Server-sent events. More of them is asked for only as fast as the caller reads. */
    public static Response events(Flux<Chunk> stream) {
        // The second header stops nginx from holding them back.
        Response response = text(200, "text/event-stream", "").header("X-Accel-Buffering", "no");
        response.stream = stream;
        return response;
    }

    @Nullable
    Flux<Chunk> stream() {
        return stream;
    }

    public static Response noContent() {
        return new Response(204, new byte[0]);
    }

    /** RFC 9700 4.12: 303, so that a browser never posts a password on. */
    public static Response redirect(String url, Map<String, String> parameters) {
        return new Response(303, new byte[0])
                .header(
                        "Location",
                        Parameters.addTo(URI.create(Uris.escapeStrays(url)).toASCIIString(), parameters))
                .header("Referrer-Policy", "no-referrer");
    }

    /** Takes the whole value of {@code Set-Cookie}. */
    public Response cookie(String cookie) {
        cookies.add(cookie);
        return this;
    }

    public List<String> cookies() {
        return cookies;
    }

    public Response header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    /** For what is the same for everyone, and no secret. */
    public Response cacheableFor(Duration maxAge) {
        headers.remove("Pragma");
        return header("Cache-Control", "public, max-age=" + maxAge.toSeconds());
    }

    /** Keeps it from other origins' scripts, on a route whose other answers they may read. */
    public Response holdingFlow() {
        holdsFlow = true;
        return this;
    }

    public boolean holdsFlow() {
        return holdsFlow;
    }

    public int status() {
        return status;
    }

    public byte[] body() {
        return body;
    }

    public Map<String, String> headers() {
        return headers;
    }
}
