package dev.jeton.gateway.http;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.state.query.Deadline;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The table of what answers where. */
public final class Routes {
    private static final String RFC_8414 = "/.well-known/oauth-authorization-server";
    private static final Pattern REALM_ROUTE =
            Pattern.compile("(?:/am)?/oauth2(?:/realms/root(?:/realms/([^/]+))?)?/(.+?)/?");

    private static final Pattern ADMIN_ROUTE = Pattern.compile("/admin/v1/realms/([^/]+)(/.+?)?/?");

    /** What is to answer a request. The name is one of few, so it can label a metric. */
    record Match(String name, Handler handler) {}

    /** Answers a request that needs no realm. */
    public interface Handler {
        CompletableFuture<Response> handle(RawRequest request, long nowMs, Deadline deadline);
    }

    private final Map<String, Map<String, Endpoint>> inRealm = new HashMap<>();
    private final Map<String, Map<String, Endpoint>> admin = new HashMap<>();
    private final Map<String, Map<String, Handler>> global = new HashMap<>();

    private @Nullable Handler otherwise;

    /** Gives this answer wherever no global route matches. */
    public Routes otherwise(Refusal refusal) {
        return otherwise((request, nowMs, deadline) -> failedFuture(refusal));
    }

    public Routes otherwise(Handler handler) {
        otherwise = handler;
        return this;
    }

    /** Adds a route under every realm's base. */
    public Routes add(String method, String route, Endpoint endpoint) {
        inRealm.computeIfAbsent(route, key -> new TreeMap<>()).put(method, endpoint);
        return this;
    }

    public Routes addGetAndPost(String route, Endpoint endpoint) {
        return add("GET", route, endpoint).add("POST", route, endpoint);
    }

    /** Adds a route under every realm's place in the admin API. Its second segment may be {@code {id}}. */
    public Routes addAdmin(String method, String route, Endpoint endpoint) {
        admin.computeIfAbsent(route, key -> new TreeMap<>()).put(method, endpoint);
        return this;
    }

    public Routes addGlobal(String method, String path, Handler handler) {
        global.computeIfAbsent(path, key -> new TreeMap<>()).put(method, handler);
        return this;
    }

    Match match(String method, String path, Settings settings) {
        Map<String, Handler> handlers = global.get(path);
        if (handlers != null) {
            return new Match(path, forMethod(handlers, method));
        }
        if (otherwise != null) {
            return new Match("other", otherwise);
        }
        for (Realm realm : path.contains("/.well-known/") ? settings.realms().values() : List.<Realm>of()) {
            if (isMetadataOf(realm, path)) {
                return matchIn(realm, ".well-known/openid-configuration", method, settings);
            }
        }
        Matcher parts = REALM_ROUTE.matcher(path);
        return parts.matches()
                ? matchIn(requireRealm(parts, settings), parts.group(2), method, settings)
                : matchAdmin(method, path, settings);
    }

    private Match matchAdmin(String method, String path, Settings settings) {
        Matcher parts = ADMIN_ROUTE.matcher(path);
        String route = parts.matches()
                ? requireNonNullElse(parts.group(2), "").replaceFirst("^(/[^/]+)/[^/]+$", "$1/{id}")
                : path;
        Map<String, Endpoint> endpoints = parts.matches() ? admin.get(route) : null;
        if (endpoints == null) {
            throw noSuchRoute();
        }
        return bind("admin" + route, forMethod(endpoints, method), requireRealm(parts, settings), settings);
    }

    private static Realm requireRealm(Matcher parts, Settings settings) {
        return realmNamed(parts, settings)
                .orElseThrow(() -> ErrorCode.NOT_FOUND.because("unknown_realm", "There is no such realm."));
    }

    static Optional<Realm> realmOf(String path, Settings settings) {
        Matcher parts = REALM_ROUTE.matcher(path);
        return parts.matches() ? realmNamed(parts, settings) : Optional.empty();
    }

    private static Optional<Realm> realmNamed(Matcher parts, Settings settings) {
        return Optional.ofNullable(settings.realms().get(requireNonNullElse(parts.group(1), Realm.ROOT)));
    }

    // Libraries look for it by the issuer, which need not be the realm's base. RFC 8414 3.1 puts the path last.
    private static boolean isMetadataOf(Realm realm, String path) {
        String issuerPath = URI.create(realm.issuer()).getRawPath().replaceFirst("/$", "");
        return path.equals(issuerPath + "/.well-known/openid-configuration")
                || path.equals(RFC_8414 + issuerPath)
                || path.equals(RFC_8414 + Realm.basePath(realm.name()));
    }

    private Match matchIn(Realm realm, String route, String method, Settings settings) {
        Map<String, Endpoint> endpoints = inRealm.get(route);
        if (endpoints == null) {
            throw noSuchRoute();
        }
        Endpoint endpoint = method.equals("OPTIONS")
                ? request -> completedFuture(Cors.preflight(endpoints.keySet()))
                : forMethod(endpoints, method);
        return bind(route, endpoint, realm, settings);
    }

    private static Match bind(String name, Endpoint endpoint, Realm realm, Settings settings) {
        return new Match(
                name, (http, nowMs, deadline) -> endpoint.handle(new Request(http, settings, realm, nowMs, deadline)));
    }

    private static <T> T forMethod(Map<String, T> byMethod, String method) {
        T found = byMethod.get(method.equals("HEAD") ? "GET" : method);
        if (found == null) {
            String allowed = String.join(", ", byMethod.keySet());
            throw ErrorCode.METHOD_NOT_ALLOWED
                    .because("wrong_method", "This route takes " + allowed + ".")
                    .withHeader("Allow", allowed);
        }
        return found;
    }

    private static Refusal noSuchRoute() {
        return ErrorCode.NOT_FOUND.because(
                "unknown_route",
                "There is no such route. A realm's routes are under " + Realm.basePath("{realm}") + ".");
    }
}
