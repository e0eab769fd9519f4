package dev.jeton.gateway.browser.flow;

import dev.jeton.gateway.http.Request;
import dev.jeton.http.Response;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Jeton's cookies: out of scripts' reach, and sent from other sites only when the user navigates here. */
public final class Cookies {
    private Cookies() {}

    public static Optional<String> read(Request request, String name) {
        return Optional.ofNullable(request.http().cookies().get(prefix(request) + name));
    }

    /** Those whose names start like this, by name, oldest first. */
    public static Map<String, String> readAll(Request request, String start) {
        String prefix = prefix(request);
        Map<String, String> found = new LinkedHashMap<>();
        request.http().cookies().forEach((name, value) -> {
            if (name.startsWith(prefix + start)) {
                found.put(name.substring(prefix.length()), value);
            }
        });
        return found;
    }

    /** For the browser's session. */
    public static Response write(Response response, Request request, String name, String value) {
        return response.cookie(line(request, name, value));
    }

    /** A lifetime of zero deletes it. */
    public static Response write(Response response, Request request, String name, String value, Duration lifetime) {
        return response.cookie(line(request, name, value) + "; Max-Age=" + lifetime.toSeconds());
    }

    private static String line(Request request, String name, String value) {
        return prefix(request) + name + "=" + value + "; Path=/; HttpOnly; SameSite=Lax"
                + (isSecure(request) ? "; Secure" : "");
    }

    // __Host- keeps a sibling subdomain from planting one.
    private static String prefix(Request request) {
        return (isSecure(request) ? "__Host-" : "") + "jeton_";
    }

    private static boolean isSecure(Request request) {
        return "https".equalsIgnoreCase(request.settings().publicUrl().getScheme());
    }
}
