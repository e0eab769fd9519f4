package dev.jeton.gateway.http;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** An answer. Nothing may be cached unless it says otherwise. */
public final class Response {
    private final int status;
    private final byte[] body;
    private final Map<String, String> headers = new LinkedHashMap<>();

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

    public Response header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    public Response cacheableFor(Duration maxAge) {
        headers.remove("Pragma");
        return header("Cache-Control", "public, max-age=" + maxAge.toSeconds());
    }

    int status() {
        return status;
    }

    byte[] body() {
        return body;
    }

    Map<String, String> headers() {
        return headers;
    }
}
