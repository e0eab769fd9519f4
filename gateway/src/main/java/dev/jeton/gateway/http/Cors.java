package dev.jeton.gateway.http;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Lets the origins that a client lists read the answers to its requests, errors included. Cookies play no part. */
final class Cors {
    private static final String ALLOW_ORIGIN = "Access-Control-Allow-Origin";

    private Cors() {}

    static Response preflight(Set<String> methods) {
        return Response.noContent()
                .header("Access-Control-Allow-Methods", String.join(", ", methods))
                .header("Access-Control-Allow-Headers", "Authorization, Content-Type, DPoP")
                .header("Access-Control-Max-Age", "600");
    }

    static Response allow(RawRequest request, Settings settings, Response response) {
        List<String> origins = request.headers("Origin");
        if (origins.size() != 1 || response.headers().containsKey(ALLOW_ORIGIN)) {
            return response;
        }
        boolean allowed = Routes.realmOf(request.path(), settings).stream()
                .flatMap(realm -> candidates(request, realm))
                .anyMatch(client -> client.browser().allowedOrigins().contains(origins.get(0)));
        response.header("Vary", "Origin");
        return allowed
                ? response.header(ALLOW_ORIGIN, origins.get(0))
                        .header("Access-Control-Expose-Headers", "WWW-Authenticate, Retry-After")
                : response;
    }

    // A preflight names no client, and a bearer token is proof enough by itself. For those, any of the realm's will do.
    private static Stream<Client> candidates(RawRequest request, Realm realm) {
        try {
            List<Client> named = ClientCredentials.of(request, request.form())
                    .clientsIn(realm)
                    .toList();
            return named.isEmpty() ? realm.clients().values().stream() : named.stream();
        } catch (Refusal unreadable) {
            return realm.clients().values().stream();
        }
    }
}
