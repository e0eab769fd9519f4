package dev.jeton.gateway.browser.flow;

import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.state.id.Base64Url;
import java.time.Duration;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Ties a flow to a secret in a cookie of the browser that began it, which is what stops cross-site request forgery. */
record BrowserBinding(String secret, boolean isNew) {
    private static final String COOKIE = "browser";
    private static final Pattern SECRET = Pattern.compile("\\w{64}");

    static BrowserBinding of(Request request) {
        return Cookies.read(request, COOKIE)
                .filter(value -> SECRET.matcher(value).matches())
                .map(value -> new BrowserBinding(value, false))
                .orElseGet(() -> new BrowserBinding(Randomness.secret(), true));
    }

    static boolean holds(Flow flow, Request request) {
        return Cookies.readAll(request, COOKIE).values().stream()
                .map(BrowserBinding::hashOf)
                .anyMatch(flow.getBrowser()::equals);
    }

    String hash() {
        return hashOf(secret);
    }

    /**
     * Gives a new secret to the browser. Tabs that open at once each get one, and the last would overwrite the others,
     * so each is also kept under a name of its own.
     */
    Response addTo(Response response, Request request) {
        if (isNew) {
            Cookies.write(response, request, COOKIE, secret);
            Cookies.write(response, request, COOKIE + "_" + hash().substring(0, 8), secret, Duration.ofDays(1));
        }
        return response;
    }

    private static String hashOf(String secret) {
        return Base64Url.encode(Arrays.copyOf(FastHash.sha256(secret), 16));
    }

    /** Never the secret. */
    @Override
    public String toString() {
        return hash();
    }
}
