package dev.jeton.gateway.http;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Lets other origins read the answers that are meant for them, errors included. */
final class Cors {
    private static final String ALLOW_ORIGIN = "Access-Control-Allow-Origin";
    private static final List<String> USUAL_HEADERS = List.of("Authorization", "Content-Type", "DPoP");
    private static final Pattern HEADER_NAME = Pattern.compile("[\\w-]{1,64}");
    private static final int MAX_HEADERS = 32;

    private Cors() {}

    /** Allows whatever headers are asked for, since libraries add their own, and Jeton ignores those. */
    static Response preflight(RawRequest request, Set<String> methods) {
        Set<String> headers = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        headers.addAll(USUAL_HEADERS);
        request.headers("Access-Control-Request-Headers").stream()
                .flatMap(names -> Arrays.stream(names.split(",")))
                .map(String::strip)
                .filter(name -> HEADER_NAME.matcher(name).matches())
                .limit(MAX_HEADERS)
                .forEach(headers::add);
        return Response.noContent()
                .header("Access-Control-Allow-Methods", String.join(", ", methods))
                .header("Access-Control-Allow-Headers", String.join(", ", headers))
                .header("Access-Control-Max-Age", "600");
    }

    /** {@code readers} are those of the route, unless the response is closed. */
    static Response allow(RawRequest request, Settings settings, CorsPolicy readers, Response response) {
        if (readers == CorsPolicy.ANYONE) {
            // Caches must keep this apart from a listed origin's answer: a request with cookies cannot use "*".
            response.header(ALLOW_ORIGIN, "*").header("Vary", "Origin");
        }
        List<String> origins = request.headers("Origin");
        if (origins.size() != 1 || readers == CorsPolicy.NOBODY || response.holdsFlow()) {
            return response;
        }
        response.header("Vary", "Origin");
        ClaimedCaller claimed = ClaimedCaller.by(request, settings);
        if (isListed(origins.get(0), claimed)) {
            return readableBy(origins.get(0), response).header("Access-Control-Allow-Credentials", "true");
        }
        return mayBeStranger(claimed) ? readableBy("*", response) : response;
    }

    private static Response readableBy(String origin, Response response) {
        return response.header(ALLOW_ORIGIN, origin)
                .header("Access-Control-Expose-Headers", "WWW-Authenticate, Retry-After, " + Refusal.ID_HEADER);
    }

    // A stranger can list no origin. It may run in any page, and so gets "*", with which a browser sends no cookies.
    private static boolean mayBeStranger(ClaimedCaller claimed) {
        return claimed.realm()
                        .filter(realm -> realm.clientPolicy().admitsStrangers())
                        .isPresent()
                && claimed.client().map(Client::isStranger).orElse(true);
    }

    // Whether the request's client lists this origin. A preflight or a bearer token names no client, so then any of the
    // realm's will do.
    private static boolean isListed(String origin, ClaimedCaller claimed) {
        return claimed.client()
                .map(client -> client.browser().allowedOrigins().contains(origin))
                .orElseGet(() -> claimed.realm()
                        .filter(realm -> realm.listsOrigin(origin))
                        .isPresent());
    }
}
