package dev.jeton.gateway.admin;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** Listing, showing and revoking grants over HTTP. */
public record GrantEndpoints(Grants grants) {

    public CompletableFuture<Map<String, Object>> list(Administrators.Administrator caller, Request request) {
        Parameters query = request.http().query();
        Map<String, String> given = query.names().stream()
                .filter(name -> !name.equals("limit") && !name.equals("cursor"))
                .collect(Collectors.toMap(name -> name, query::required));
        Selector holder = select(request, given, EnumSet.of(Selector.Kind.SUBJECT, Selector.Kind.CLIENT));

        return grants.list(holder, PageSize.of(query), query.optional("cursor"), request.deadline())
                .thenApply(page -> page.cursor()
                        .map(cursor -> Map.of("grants", page.grants(), "cursor", cursor))
                        .orElse(Map.of("grants", page.grants())));
    }

    public CompletableFuture<Map<String, Object>> show(Administrators.Administrator caller, Request request) {
        String id = request.pathId();
        return grants.show(request.realm().name(), id, request.deadline()).thenApply(Grants.Detail::toJson);
    }

    public CompletableFuture<Map<String, Object>> revoke(Administrators.Administrator caller, Request request) {
        if (!request.http().query().names().isEmpty()) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "ambiguous_request", "Say what to revoke in the body alone, without a query.");
        }
        Selector target = select(request, request.http().json(), EnumSet.allOf(Selector.Kind.class));
        return grants.revoke(target, Initiator.administrator(caller.name()).in(request), request.deadline());
    }

    private static Selector select(Request request, Map<String, ?> given, Set<Selector.Kind> allowed) {
        Realm realm = request.realm();
        Selector selector = Selector.of(realm.name(), given, allowed);
        selector.requireNoMixUp(
                realm.users().keySet(), name -> realm.knownClient(name).isPresent());
        return selector;
    }
}
