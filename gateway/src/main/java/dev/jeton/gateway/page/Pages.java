package dev.jeton.gateway.page;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.credential.FastHash;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.Access;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Renders pages, with headers that forbid framing and anything that is not the page's own. */
public final class Pages {
    public static final String STYLE_ROUTE = "assets/pages.css";

    /** What every template is given. */
    public record Frame(String title, String stylesheet) {}

    /** Where a form goes, and the sealed flow that makes it this browser's. */
    public record Form(String action, String flow) {}

    /** One line of a consent page. */
    public record Permission(String scope, String meaning) {}

    // No form-action: browsers apply it to the redirect that follows, which goes to the client.
    private static final String POLICY =
            "default-src 'none'; style-src 'self'; base-uri 'none'; frame-ancestors 'none'";
    private static final String SUBMIT_SCRIPT = "document.forms[0].submit()";
    private static final TemplateEngine TEMPLATES =
            TemplateEngine.createPrecompiled(null, ContentType.Html, null, "dev.jeton.gateway.templates");
    private static final String STYLE = Resources.text(Pages.class, "pages.css");
    private static final Map<String, String> MEANINGS = Map.of(
            "openid", "Know who you are",
            "profile", "See your name and profile",
            "email", "See your email address",
            "address", "See your postal address",
            "phone", "See your phone number",
            "offline_access", "Keep this access while you are away");

    private Pages() {}

    public static Response render(
            Request request, int status, String template, String title, Map<String, Object> parameters) {
        Map<String, Object> all = new HashMap<>(parameters);
        all.put("frame", new Frame(title, request.link(STYLE_ROUTE)));
        StringOutput html = new StringOutput();
        TEMPLATES.render(template + ".jte", all, html);
        return Response.text(status, "text/html; charset=utf-8", html.toString())
                .header("Content-Security-Policy", POLICY)
                .header("X-Frame-Options", "DENY")
                .header("Referrer-Policy", "no-referrer");
    }

    public static Response message(Request request, String title, String text) {
        return render(request, 200, "message", title, Map.of("text", text, "code", ""));
    }

    public static Response consent(
            Request request, Form form, Client client, String user, Access access, String userCode) {
        List<Permission> permissions = access.scopes().stream()
                .map(scope -> new Permission(scope, MEANINGS.getOrDefault(scope, "")))
                .toList();
        return render(
                request,
                200,
                "consent",
                "Allow " + client.browser().name() + "?",
                Map.of(
                        "form",
                        form,
                        "user",
                        user,
                        "permissions",
                        permissions,
                        "resources",
                        access.audiences(),
                        "userCode",
                        userCode));
    }

    /** OAuth 2.0 Form Post Response Mode. One script, allowed by its hash, saves the user a click. */
    public static Response formPost(Request request, String action, Map<String, String> fields) {
        String hash = Base64.getEncoder().encodeToString(FastHash.sha256(SUBMIT_SCRIPT));
        return render(
                        request,
                        200,
                        "formPost",
                        "Returning to the app",
                        Map.of("action", action, "fields", fields, "script", SUBMIT_SCRIPT))
                .header("Content-Security-Policy", POLICY + "; script-src 'sha256-" + hash + "'");
    }

    /** An endpoint whose refusals a person reads. */
    public static Endpoint showingErrors(Endpoint endpoint) {
        return request -> Refusal.mapping(
                () -> endpoint.handle(request), refusal -> refusal.shownAs(shown -> error(request, shown)));
    }

    private static Response error(Request request, Refusal refusal) {
        return render(
                request,
                refusal.code().status(),
                "message",
                "This did not work",
                Map.of("text", refusal.description(), "code", refusal.code().value()));
    }

    public static CompletableFuture<Response> stylesheet(Request request) {
        return completedFuture(
                Response.text(200, "text/css; charset=utf-8", STYLE).cacheableFor(Duration.ofHours(1)));
    }
}
