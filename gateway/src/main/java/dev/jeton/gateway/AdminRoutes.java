package dev.jeton.gateway;

import dev.jeton.gateway.admin.Activity;
import dev.jeton.gateway.admin.Administrators;
import dev.jeton.gateway.admin.GrantEndpoints;
import dev.jeton.gateway.admin.Grants;
import dev.jeton.gateway.admin.Inspector;
import dev.jeton.gateway.admin.Overview;
import dev.jeton.gateway.admin.RefusalLookup;
import dev.jeton.gateway.http.Routes;
import java.util.Map;

/** The admin API. Every route is added through one guard, so none can be left open. */
final class AdminRoutes {
    private AdminRoutes() {}

    static void addTo(Routes routes, Components components) {
        Backend backend = components.backend;
        Administrators administrators = new Administrators(components.bearers);
        Map<String, Administrators.Guarded> table = table(
                new GrantEndpoints(new Grants(backend.region(), backend.tokens(), components.clock)),
                new Inspector(components.resolver),
                new RefusalLookup(components.refusalIds),
                new Overview(backend.tokens(), backend.keys()),
                components.activity);
        table.forEach((route, endpoint) -> {
            String[] methodAndPath = route.split(" ", 2);
            routes.addAdmin(methodAndPath[0], methodAndPath[1], administrators.guarding(endpoint));
        });
    }

    static Map<String, Administrators.Guarded> table(
            GrantEndpoints grants, Inspector inspector, RefusalLookup refusals, Overview overview, Activity activity) {
        return Map.of(
                "GET ",
                overview::caller,
                "GET /grants",
                grants::list,
                "GET /grants/{id}",
                grants::show,
                "POST /revocations",
                grants::revoke,
                "POST /inspections",
                inspector,
                "GET /refusals/{id}",
                refusals,
                "GET /activity",
                (caller, request) -> activity.of(request.realm().name(), request.deadline()),
                "GET /keys",
                overview::keys,
                "GET /nodes",
                overview::nodes);
    }
}
