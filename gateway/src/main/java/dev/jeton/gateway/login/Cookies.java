package dev.jeton.gateway.login;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import java.util.Optional;

/** Jeton's cookies: out of scripts' reach, and sent from other sites only when the user navigates here. */
final class Cookies {
    private Cookies() {}

    static Optional<String> read(Request request, String name) {
        return request.http().cookie(fullName(request, name));
    }

    /** For the browser's session. */
    static Response write(Response response, Request request, String name, String value) {
        return response.cookie(fullName(request, name) + "=" + value + "; Path=/; HttpOnly; SameSite=Lax"
                + (isSecure(request) ? "; Secure" : ""));
    }

    // The prefix keeps a sibling subdomain from planting one.
    private static String fullName(Request request, String name) {
        return (isSecure(request) ? "__Host-" : "") + "jeton_" + name;
    }

    private static boolean isSecure(Request request) {
        return "https".equalsIgnoreCase(request.settings().publicUrl().getScheme());
    }
}
