package dev.jeton.gateway;

import static dev.jeton.gateway.admin.Administrators.json;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.admin.Activity;
import dev.jeton.gateway.admin.Administrators;
import dev.jeton.gateway.admin.ApplicationEndpoints;
import dev.jeton.gateway.admin.DeliveryReport;
import dev.jeton.gateway.admin.EventFilter;
import dev.jeton.gateway.admin.GrantEndpoints;
import dev.jeton.gateway.admin.Grants;
import dev.jeton.gateway.admin.Inspector;
import dev.jeton.gateway.admin.Overview;
import dev.jeton.gateway.admin.RefusalLookup;
import dev.jeton.gateway.admin.Traffic;
import dev.jeton.gateway.admin.clients.ClientEndpoints;
import dev.jeton.gateway.admin.preview.TokenPreview;
import dev.jeton.gateway.http.Routes;
import java.util.HashMap;
import java.util.Map;

/** The admin API. Every route is added through one guard, so none can be left open. */
final class AdminRoutes {
    private AdminRoutes() {}

    static void addTo(Routes routes, Components components) {
        Backend backend = components.backend;
        Administrators administrators = new Administrators(components.bearers, components.resolver, components.users);
        Map<String, Administrators.Guarded> table = table(
                new GrantEndpoints(new Grants(backend.region(), backend.tokens(), components.clock)),
                new ClientEndpoints(backend.registry(), components.registryWriter, backend.keys(), components.clock),
                new Inspector(components.resolver),
                new TokenPreview(components.minter, components.macaroons, components.idTokens, components.directories),
                new RefusalLookup(components.refusalIds),
                new Overview(backend.tokens(), backend.keys()),
                components.activity,
                components.traffic,
                new ApplicationEndpoints(components.applications),
                new DeliveryReport(components.deliveries));
        table.forEach((route, endpoint) -> {
            String[] methodAndPath = route.split(" ", 2);
            routes.addAdmin(methodAndPath[0], methodAndPath[1], administrators.guarding(endpoint));
        });
    }

    static Map<String, Administrators.Guarded> table(
            GrantEndpoints grants,
            ClientEndpoints clients,
            Inspector inspector,
            TokenPreview previews,
            RefusalLookup refusals,
            Overview overview,
            Activity activity,
            Traffic traffic,
            ApplicationEndpoints applications,
            DeliveryReport deliveries) {
        Map<String, Administrators.Guarded> table = new HashMap<>();
        table.put("GET ", json(overview::caller));
        table.put("GET /grants", json(grants::list));
        table.put("GET /grants/{id}", json(grants::show));
        table.put("POST /revocations", json(grants::revoke));
        table.put("GET /clients", clients::list);
        table.put("POST /clients", clients::create);
        table.put("GET /clients/{id}", clients::show);
        table.put("PUT /clients/{id}", clients::update);
        table.put("PATCH /clients/{id}", clients::update);
        table.put("DELETE /clients/{id}", clients::delete);
        table.put("POST /clients/{id}/secrets", clients::rotateSecret);
        table.put("POST /inspections", json(inspector));
        table.put("POST /previews", json((caller, request) -> previews.answer(request)));
        table.put("GET /refusals/{id}", json(refusals));
        table.put(
                "GET /activity",
                json((caller, request) -> activity.of(
                        request.realm().name(), EventFilter.of(request.http().query()), request.deadline())));
        table.put(
                "GET /traffic",
                json((caller, request) ->
                        completedFuture(traffic.of(request.realm().name()))));
        table.put("GET /keys", json(overview::keys));
        table.put("GET /nodes", json(overview::nodes));
        table.put("GET /users/{id}/applications", json(applications::list));
        table.put("DELETE /users/{id}/applications/{id}", applications::end);
        table.put("GET /deliveries", json(deliveries));
        return table;
    }
}
