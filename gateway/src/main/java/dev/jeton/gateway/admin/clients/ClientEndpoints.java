package dev.jeton.gateway.admin.clients;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.admin.Administrators.Administrator;
import dev.jeton.gateway.admin.PageSize;
import dev.jeton.gateway.admin.roster.Rosters;
import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.gateway.realm.registry.RegistryWriter;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Response;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The clients of the admin API. */
public record ClientEndpoints(ClientRegistry registry, RegistryWriter writer, KeyRing ring, Clock clock) {
    private static final String OVERLAP = "previousValidFor";

    public CompletableFuture<Response> list(Administrator caller, Request request) {
        Parameters query = request.http().query();
        if (!Set.of("search", "limit", "cursor").containsAll(query.names())) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "malformed_parameter", "A listing takes only search, limit and cursor.");
        }
        return listing(request)
                .list(query.orEmpty("search"), PageSize.of(query), query.orEmpty("cursor"), request.deadline())
                .thenApply(page -> Response.json(page.cursor()
                        .map(cursor -> Map.of("clients", page.clients(), "cursor", cursor))
                        .orElse(Map.of("clients", page.clients()))));
    }

    public CompletableFuture<Response> show(Administrator caller, Request request) {
        return listing(request).show(request.pathId(), request.deadline()).thenApply(client -> answer(200, client));
    }

    public CompletableFuture<Response> create(Administrator caller, Request request) {
        ClientSpec spec = ClientSpec.read(request.http().json());
        String collection = request.url().replaceFirst("/$", "");
        return editor(caller, request)
                .create(spec, request.deadline())
                .thenApply(client -> answer(201, client)
                        .header(
                                "Location",
                                collection + "/"
                                        + URLEncoder.encode(spec.id().orElseThrow(), UTF_8)
                                                .replace("+", "%20")));
    }

    /** PUT and PATCH. */
    public CompletableFuture<Response> update(Administrator caller, Request request) {
        boolean patch = request.http().method().equals("PATCH");
        return editor(caller, request)
                .update(targetOf(request), ClientSpec.read(request.http().json()), patch, request.deadline())
                .thenApply(client -> answer(200, client));
    }

    public CompletableFuture<Response> delete(Administrator caller, Request request) {
        return editor(caller, request)
                .delete(targetOf(request), request.deadline())
                .thenApply(deleted -> Response.noContent());
    }

    public CompletableFuture<Response> rotateSecret(Administrator caller, Request request) {
        Map<String, Object> given =
                new HashMap<>(request.http().hasBody() ? request.http().json() : Map.of());
        request.http()
                .query()
                .names()
                .forEach(name -> given.putIfAbsent(name, request.http().query().required(name)));
        // A misspelt zero would leave a leaked secret working for a day.
        if (!Set.of(OVERLAP).containsAll(given.keySet())) {
            throw ErrorCode.INVALID_REQUEST.because("malformed_parameter", "A rotation takes only " + OVERLAP + ".");
        }
        Duration overlap = Optional.ofNullable(given.get(OVERLAP))
                .map(value -> ClientJson.duration(OVERLAP, value))
                .orElse(ClientEditor.USUAL_OVERLAP);
        return editor(caller, request)
                .rotateSecret(targetOf(request), overlap, request.deadline())
                .thenApply(client -> answer(200, client));
    }

    // RFC 9110 13.1.1, except that a weak tag counts too: a proxy that compresses makes one of Jeton's.
    private static ClientEditor.Target targetOf(Request request) {
        List<String> tags = request.http().headers("If-Match").stream()
                .flatMap(list -> Arrays.stream(list.split(",", -1)))
                .map(tag -> tag.strip().replaceFirst("^W/", "").replace("\"", ""))
                .toList();
        return new ClientEditor.Target(
                request.pathId(), revision -> tags.isEmpty() || tags.contains("*") || tags.contains(revision));
    }

    private static Response answer(int status, ClientView client) {
        return Response.json(status, client.json()).header("ETag", "\"" + client.revision() + "\"");
    }

    private ClientListing listing(Request request) {
        return new ClientListing(registry, realmOf(request), clock);
    }

    private ClientEditor editor(Administrator caller, Request request) {
        return new ClientEditor(writer, realmOf(request), caller.name(), caller.administersAll(), clock);
    }

    private ManagedRealm realmOf(Request request) {
        return new ManagedRealm(Rosters.rosterOf(request.realm().name(), ring), Optional.of(request.realm()));
    }
}
