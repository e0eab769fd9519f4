package dev.jeton.gateway.browser.signin;

import dev.jeton.gateway.authentication.secret.Caller;
import dev.jeton.gateway.browser.flow.Cookies;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.User;
import dev.jeton.gateway.token.format.References;
import dev.jeton.http.Response;
import dev.jeton.state.id.Base64Url;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Recognises a browser in which a user has given the right password before, by a cookie that outlives the login. It
 * signs nobody in: it only keeps strangers' wrong guesses from making that browser wait (OWASP's device cookie).
 */
public final class KnownBrowsers {
    private static final Duration LIFETIME = Duration.ofDays(180);
    private static final int MAX_USERS = 8;
    // The browser's id, and a keyed hash for each of its latest users.
    private static final Pattern FORMAT = Pattern.compile("[\\w-]{22}(?:\\.[\\w-]{22}){1," + MAX_USERS + "}");

    private final References keyed;

    public KnownBrowsers(References keyed) {
        this.keyed = keyed;
    }

    Caller callerFor(String typedName, Request request) {
        List<String> parts = read(request);
        return new Caller(
                request.caller(),
                request.realm()
                        .userTypedAs(typedName)
                        .filter(user -> !parts.isEmpty() && parts.contains(tagOf(user, parts.get(0), request)))
                        .map(user -> parts.get(0)));
    }

    Response remember(User user, Request request, Response response) {
        List<String> parts = read(request);
        String id = parts.isEmpty() ? Base64Url.encode(Randomness.bytes(16)) : parts.get(0);
        String value = Stream.concat(Stream.of(id, tagOf(user, id, request)), parts.stream())
                .distinct()
                .limit(1 + MAX_USERS)
                .collect(Collectors.joining("."));
        return Cookies.write(response, request, cookieName(request), value, LIFETIME);
    }

    // The tag covers the password's hash, or whoever knew an old password could keep many cookies, each with its own
    // tries.
    private String tagOf(User user, String id, Request request) {
        return keyed.idOfName(
                        "known-browser",
                        request.realm().name(),
                        user.name(),
                        user.password().encoded(),
                        id)
                .toString();
    }

    private static List<String> read(Request request) {
        return Cookies.read(request, cookieName(request))
                .filter(value -> FORMAT.matcher(value).matches())
                .map(value -> List.of(value.split("\\.")))
                .orElse(List.of());
    }

    private static String cookieName(Request request) {
        return "known_" + request.realm().name();
    }
}
