package dev.jeton.gateway.http;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Handler;
import dev.jeton.http.MethodTable;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Refusal;
import dev.jeton.http.Router;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The gateway's table of what answers where. It is filled on one thread, and only read after that. */
public final class Routes implements Router {
    private record Spelling(URI publicUrl, String path) {}

    private final Map<String, MethodTable<Endpoint>> inRealm = new HashMap<>();
    private final Map<String, MethodTable<Endpoint>> admin = new HashMap<>();
    private final Map<String, MethodTable<Handler>> global = new HashMap<>();
    private final Map<String, CorsPolicy> corsPolicies = new HashMap<>();
    private final Set<String> longPolls = new HashSet<>();
    /** Spares most requests the reading of their path. It has at most two entries for each route of each realm. */
    private final Map<Spelling, Location> usualLocations = new ConcurrentHashMap<>();

    private final Supplier<Settings> settings;
    private final RefusalRecorder recorder;
    private final TrafficRecorder traffic;
    private @Nullable Refusal forAllOtherPaths;

    public Routes(Supplier<Settings> settings, RefusalRecorder recorder, TrafficRecorder traffic) {
        this.traffic = traffic;
        this.settings = settings;
        this.recorder = recorder;
    }

    /** Gives this answer wherever no global route matches. */
    public Routes otherwise(Refusal refusal) {
        forAllOtherPaths = refusal;
        return this;
    }

    /** Adds a route under every realm's base. */
    public Routes add(String method, String route, Endpoint endpoint) {
        inRealm.computeIfAbsent(route, key -> new MethodTable<>()).add(method, endpoint);
        return this;
    }

    public Routes addGetAndPost(String route, Endpoint endpoint) {
        return add("GET", route, endpoint).add("POST", route, endpoint);
    }

    /** Adds a POST that waits by design. It does not count as the realm's traffic, whose latency it would swamp. */
    public Routes addLongPoll(String route, Endpoint endpoint) {
        longPolls.add(route);
        return add("POST", route, endpoint);
    }

    /** Adds a document that any origin may fetch. */
    public Routes addPublic(String route, Endpoint endpoint) {
        corsPolicies.put(route, CorsPolicy.ANYONE);
        return add("GET", route, endpoint);
    }

    /** Adds a page of a browser's flow. No other origin may read any of its answers. */
    public Routes addPage(String route, Endpoint endpoint, String... methods) {
        corsPolicies.put(route, CorsPolicy.NOBODY);
        Arrays.stream(methods).forEach(method -> add(method, route, endpoint));
        return this;
    }

    /** Adds a route under every realm's place in the admin API. Every second segment may be {@code {id}}. */
    public Routes addAdmin(String method, String route, Endpoint endpoint) {
        admin.computeIfAbsent(route, key -> new MethodTable<>()).add(method, endpoint);
        return this;
    }

    /** Adds a route that is under no realm. */
    public Routes addGlobal(String method, String path, Handler handler) {
        global.computeIfAbsent(path, key -> new MethodTable<>()).add(method, handler);
        return this;
    }

    @Override
    public Match match(RawRequest request) {
        Settings current = settings.get();
        return new RoutedRequest(request, current, targetOrRefusal(request, current), recorder, traffic);
    }

    private RoutedRequest.Target targetOrRefusal(RawRequest request, Settings current) {
        try {
            return targetOf(request, current);
        } catch (RuntimeException e) {
            return failing("none", e);
        }
    }

    private RoutedRequest.Target targetOf(RawRequest request, Settings current) {
        Location usual = usualLocations.get(new Spelling(current.publicUrl(), request.path()));
        if (usual != null) {
            return inRealm(usual, request.method(), current);
        }
        boolean exact = global.containsKey(request.path());
        if (forAllOtherPaths != null && !exact) {
            return failing("other", forAllOtherPaths);
        }
        for (String path : exact ? List.of(request.path()) : Location.pathsOf(request, current)) {
            String route = path.isEmpty() ? "/" : path;
            MethodTable<Handler> handlers = global.get(route);
            if (handlers != null) {
                return new RoutedRequest.Target(route, handlers.require(request.method()), CorsPolicy.LISTED_ORIGINS);
            }
        }
        Location location = Location.of(request, current).orElseThrow(Routes::noSuchRoute);
        if (location.area() == Location.Area.ADMIN) {
            return inAdmin(location, request.method(), current);
        }
        RoutedRequest.Target target = inRealm(location, request.method(), current);
        if (location.isUsuallySpelled(request.path(), current)) {
            usualLocations.put(new Spelling(current.publicUrl(), request.path()), location);
        }
        return target;
    }

    private RoutedRequest.Target inAdmin(Location location, String method, Settings current) {
        Endpoint endpoint = endpointsAt(location, admin).require(method);
        return new RoutedRequest.Target(
                "admin" + location.route(),
                bind(endpoint, requireRealm(location, current), location, current),
                CorsPolicy.NOBODY);
    }

    private RoutedRequest.Target inRealm(Location location, String method, Settings current) {
        Realm realm = requireRealm(location, current);
        MethodTable<Endpoint> endpoints = endpointsAt(location, inRealm);
        Endpoint endpoint = method.equals("OPTIONS")
                ? request -> completedFuture(Cors.preflight(request.http(), endpoints.methods()))
                : endpoints.require(method);
        return new RoutedRequest.Target(
                location.route(),
                bind(endpoint, realm, location, current),
                corsPolicies.getOrDefault(location.route(), CorsPolicy.LISTED_ORIGINS),
                longPolls.contains(location.route()) ? Optional.empty() : Optional.of(realm.name()));
    }

    private static RoutedRequest.Target failing(String name, RuntimeException failure) {
        return new RoutedRequest.Target(
                name, (request, nowMs, deadline) -> failedFuture(failure), CorsPolicy.LISTED_ORIGINS);
    }

    private static MethodTable<Endpoint> endpointsAt(Location location, Map<String, MethodTable<Endpoint>> table) {
        return Optional.ofNullable(table.get(location.route())).orElseThrow(Routes::noSuchRoute);
    }

    private static Realm requireRealm(Location location, Settings current) {
        return Optional.ofNullable(current.realms().get(location.realm()))
                .orElseThrow(() -> ErrorCode.NOT_FOUND.because("unknown_realm", "There is no such realm."));
    }

    private static Handler bind(Endpoint endpoint, Realm realm, Location location, Settings current) {
        return (http, nowMs, deadline) ->
                endpoint.handle(new Request(http, location.path(), current, realm, nowMs, deadline));
    }

    public static Refusal noSuchRoute() {
        return ErrorCode.NOT_FOUND.because(
                "unknown_route",
                "There is no such route. A realm's routes are under " + Realm.basePath("{realm}") + ".");
    }
}
