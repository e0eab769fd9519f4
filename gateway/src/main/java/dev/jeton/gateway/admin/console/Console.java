package dev.jeton.gateway.admin.console;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.browser.page.Resources;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.realm.ConsoleClient;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.Handler;
import dev.jeton.http.Response;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Serves the console. Its files are public and hold no data: everything that it shows comes through the admin API. */
public final class Console {
    private static final String PATH = ConsoleClient.PATH;

    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; "
                    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";
    private static final List<String> SCRIPTS = List.of(
            "main",
            "session",
            "dom",
            "activity",
            "charts",
            "grants",
            "clients",
            "client-form",
            "preview",
            "inspector",
            "deliveries",
            "deployment");

    private Console() {}

    public static void addTo(Routes routes, Supplier<Settings> settings) {
        routes.addGlobal(
                        "GET",
                        "/console",
                        (request, nowMs, deadline) -> completedFuture(
                                Response.redirect(settings.get().publicUrl().getRawPath() + PATH, Map.of())))
                .addGlobal(
                        "GET",
                        PATH + "settings.json",
                        (request, nowMs, deadline) -> completedFuture(describe(settings.get())))
                .addGlobal("GET", PATH, file("index.html", "text/html"))
                .addGlobal("GET", PATH + "console.css", file("console.css", "text/css"))
                .addGlobal("GET", PATH + "icon.svg", file("icon.svg", "image/svg+xml"));
        SCRIPTS.forEach(name -> routes.addGlobal("GET", PATH + name + ".js", file(name + ".js", "text/javascript")));
    }

    private static Response describe(Settings settings) {
        return Response.json(Map.of(
                "publicUrl", settings.publicUrl().toString(),
                "clientId", ConsoleClient.ID,
                "realms",
                        settings.realms().values().stream()
                                .filter(realm -> !realm.administrators().isEmpty())
                                .map(Realm::name)
                                .toList()));
    }

    private static Handler file(String name, String type) {
        String text = Resources.text(Console.class, name);
        return (request, nowMs, deadline) -> completedFuture(Response.text(200, type + "; charset=utf-8", text)
                .header("Content-Security-Policy", POLICY)
                .header("X-Frame-Options", "DENY")
                .header("Referrer-Policy", "no-referrer"));
    }
}
