package dev.jeton.gateway.console;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.admin.Administrators;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.page.Resources;
import dev.jeton.gateway.realm.BrowserPolicy;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Delegation;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.schemas.events.Storage;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Serves the console. Its files are public and hold no data: everything that it shows comes through the admin API. */
public final class Console {
    public static final String PATH = "/console/";
    public static final String CLIENT = "jeton-console";

    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; "
                    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";
    private static final List<String> SCRIPTS =
            List.of("main", "session", "dom", "activity", "grants", "inspector", "deployment");

    private Console() {}

    /** The client that a realm with administrators gets. Unlike a native app's, its redirect's port is fixed. */
    public static Client client(URI publicUrl) {
        List<String> home = List.of(publicUrl + PATH);
        return new Client(
                CLIENT,
                List.of(),
                null,
                Set.of(GrantType.AUTHORIZATION_CODE),
                Collections.unmodifiableSet(new TreeSet<>(List.of(SignIn.OPENID, Administrators.SCOPE))),
                List.of(),
                Set.of(),
                false,
                new BrowserPolicy(
                        "Jeton console",
                        new RedirectUris(home, RedirectUris.AnyPort.NEVER),
                        new RedirectUris(home, RedirectUris.AnyPort.LOOPBACK),
                        Set.of(),
                        true,
                        false,
                        false),
                new Delegation(Delegation.Exchange.NONE, List.of()),
                new TokenPolicy(
                        Storage.SERVER_SIDE,
                        TokenPolicy.Envelope.NONE,
                        Duration.ofHours(1),
                        new TokenPolicy.Refresh(Duration.ofHours(1), true, Duration.ZERO),
                        Map.of()));
    }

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
                "clientId", CLIENT,
                "realms",
                        settings.realms().values().stream()
                                .filter(realm -> !realm.administrators().isEmpty())
                                .map(Realm::name)
                                .toList()));
    }

    private static Routes.Handler file(String name, String type) {
        String text = Resources.text(Console.class, name);
        return (request, nowMs, deadline) -> completedFuture(Response.text(200, type + "; charset=utf-8", text)
                .header("Content-Security-Policy", POLICY)
                .header("X-Frame-Options", "DENY")
                .header("Referrer-Policy", "no-referrer"));
    }
}
