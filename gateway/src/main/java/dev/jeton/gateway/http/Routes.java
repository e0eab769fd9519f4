package dev.jeton.gateway.http;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.state.query.Deadline;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The table of what answers where. */
public final class Routes {
    /** What is to answer a request. The name is one of few, so it can label a metric. */
    record Match(String name, Handler handler, Readers readers) {}

    /** Answers a request that needs no realm. */
    public interface Handler {
        CompletableFuture<Response> handle(RawRequest request, long nowMs, Deadline deadline);
    }

    private final Map<String, Map<String, Endpoint>> inRealm = new HashMap<>();
    private final Map<String, Map<String, Endpoint>> admin = new HashMap<>();
    private final Map<String, Map<String, Handler>> global = new HashMap<>();

    private final Map<String, Readers> readers = new HashMap<>();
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

    /** Adds a document that any origin may fetch. */
    public Routes addPublic(String route, Endpoint endpoint) {
        readers.put(route, Readers.ANYONE);
        return add("GET", route, endpoint);
    }

    /** Adds a page of a browser's flow, no answer of which another origin may read. */
    public Routes addPage(String route, Endpoint endpoint, String... methods) {
        readers.put(route, Readers.NOBODY);
        Arrays.stream(methods).forEach(method -> add(method, route, endpoint));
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

    Match match(RawRequest request, Settings settings) {
        if (otherwise != null && !global.containsKey(request.path())) {
            // By the path as it was sent: at the sidecar, /auth/../health/live must not be answered 200.
            return new Match("other", otherwise, Readers.LISTED_ORIGINS);
        }
        for (String path :
                global.containsKey(request.path()) ? List.of(request.path()) : Location.pathsOf(request, settings)) {
            String route = path.isEmpty() ? "/" : path;
            Map<String, Handler> handlers = global.get(route);
            if (handlers != null) {
                return new Match(route, forMethod(handlers, request.method()), Readers.LISTED_ORIGINS);
            }
        }
        Location location = Location.of(request, settings).orElseThrow(Routes::noSuchRoute);
        return location.area() == Location.Area.ADMIN
                ? matchAdmin(location, request.method(), settings)
                : matchInRealm(location, request.method(), settings);
    }

    private Match matchAdmin(Location location, String method, Settings settings) {
        Endpoint endpoint = forMethod(endpointsAt(location, admin), method);
        return new Match(
                "admin" + location.route(),
                bind(endpoint, requireRealm(location, settings), location, settings),
                Readers.NOBODY);
    }

    private Match matchInRealm(Location location, String method, Settings settings) {
        Realm realm = requireRealm(location, settings);
        Map<String, Endpoint> endpoints = endpointsAt(location, inRealm);
        Endpoint endpoint = method.equals("OPTIONS")
                ? request -> completedFuture(Cors.preflight(request.http(), endpoints.keySet()))
                : forMethod(endpoints, method);
        return new Match(
                location.route(),
                bind(endpoint, realm, location, settings),
                readers.getOrDefault(location.route(), Readers.LISTED_ORIGINS));
    }

    private static Map<String, Endpoint> endpointsAt(Location location, Map<String, Map<String, Endpoint>> table) {
        return Optional.ofNullable(table.get(location.route())).orElseThrow(Routes::noSuchRoute);
    }

    private static Realm requireRealm(Location location, Settings settings) {
        return Optional.ofNullable(settings.realms().get(location.realm()))
                .orElseThrow(() -> ErrorCode.NOT_FOUND.because("unknown_realm", "There is no such realm."));
    }

    private static Handler bind(Endpoint endpoint, Realm realm, Location location, Settings settings) {
        return (http, nowMs, deadline) ->
                endpoint.handle(new Request(http, location.path(), settings, realm, nowMs, deadline));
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

    public static Refusal noSuchRoute() {
        return ErrorCode.NOT_FOUND.because(
                "unknown_route",
                "There is no such route. A realm's routes are under " + Realm.basePath("{realm}") + ".");
    }
}
