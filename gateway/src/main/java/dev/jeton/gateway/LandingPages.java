package dev.jeton.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.View;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.oauth.discovery.DiscoveryEndpoint;
import dev.jeton.gateway.realm.ConsoleClient;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.Response;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Pages for the addresses that people try first: the server's own, and a realm's issuer. Programs get the usual 404.
 */
final class LandingPages {
    private LandingPages() {}

    static void addTo(Routes routes, Supplier<Settings> settings) {
        routes.addGlobal("GET", "/", (http, nowMs, deadline) -> {
            Settings current = settings.get();
            // Any realm will do for the stylesheet. Their names are not listed, since they may be customers'.
            Realm any = current.realms().values().stream().findFirst().orElseThrow(Routes::noSuchRoute);
            return page(
                    new Request(http, "/", current, any, nowMs, deadline),
                    "This server signs people in to apps. To sign in, open the app. To connect an app, give it a realm's issuer, "
                            + current.publicUrl() + Realm.basePath("{realm}") + ".",
                    Pages.Onward.link("Open the console", current.publicUrl().getRawPath() + ConsoleClient.PATH));
        });
        routes.add(
                "GET",
                "",
                request -> page(
                        request,
                        "This is the realm " + request.realm().name() + ". To connect an app, give it the issuer "
                                + request.realm().issuer() + ".",
                        Pages.Onward.link("See its endpoints", request.link(DiscoveryEndpoint.ROUTE))));
    }

    private static CompletableFuture<Response> page(Request request, String text, Pages.Onward onward) {
        if (!request.http().accepts("text/html")) {
            throw Routes.noSuchRoute();
        }
        return completedFuture(Pages.message(View.unbranded(request), "Jeton", text, Optional.of(onward)));
    }
}
