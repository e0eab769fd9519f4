package dev.jeton.gateway.browser.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Renders pages, with headers that forbid framing and anything that is not the page's own. */
public final class Pages {
    public static final String STYLE_ROUTE = "assets/pages.css";

    /** What every template is given. */
    public record Frame(String title, String stylesheet) {}

    /** Where a form goes, and the sealed flow that makes it this browser's. */
    public record Form(String action, String flow) {}

    /** Where the user can go from a message: by a link, or by a form if there are fields to post. */
    public record Onward(String label, String url, Map<String, String> fields) {
        public static Onward link(String label, String url) {
            return new Onward(label, url, Map.of());
        }
    }

    /** One line of a consent page. */
    public record Permission(String scope, String meaning) {}

    // No form-action: browsers apply it to the redirect that follows, which goes to the client.
    private static final String POLICY = "default-src 'none'; style-src 'self'; base-uri 'none'";
    private static final Pattern DIRECTION_CONTROLS =
            Pattern.compile("[\\u061C\\u200E\\u200F\\u202A-\\u202E\\u2066-\\u2069]");
    private static final String SUBMIT_SCRIPT = "document.forms[0].submit()";
    private static final TemplateEngine TEMPLATES =
            TemplateEngine.createPrecompiled(null, ContentType.Html, null, "dev.jeton.gateway.browser.templates");
    private static final String STYLE = Resources.text(Pages.class, "pages.css");
    private static final Map<String, String> MEANINGS = Map.of(
            "openid", "Know who you are",
            "profile", "See your name and profile",
            "email", "See your email address",
            "address", "See your postal address",
            "phone", "See your phone number",
            "offline_access", "Keep this access while you are away");

    /** What went wrong with the form that a page shows again, and the id under which the log has the reason. */
    public record Notice(String text, Optional<String> errorId) {
        public static Notice of(Refusal refusal) {
            return new Notice(refusal.description(), refusal.id());
        }
    }

    private Pages() {}

    public static Response render(
            Request request, int status, String template, String title, Map<String, Object> parameters) {
        return restricted(html(request, status, template, title, parameters), POLICY, Set.of());
    }

    private static Response html(
            Request request, int status, String template, String title, Map<String, Object> parameters) {
        Map<String, Object> all = new HashMap<>(parameters);
        all.put("frame", new Frame(title, request.link(STYLE_ROUTE)));
        StringOutput html = new StringOutput();
        TEMPLATES.render(template + ".jte", all, html);
        return Response.text(status, "text/html; charset=utf-8", html.toString())
                .header("Referrer-Policy", "no-referrer");
    }

    private static Response restricted(Response page, String policy, Set<String> framers) {
        return framers.isEmpty()
                ? page.header("Content-Security-Policy", policy + "; frame-ancestors 'none'")
                        .header("X-Frame-Options", "DENY")
                : page.header(
                        "Content-Security-Policy",
                        policy + "; frame-ancestors " + String.join(" ", new TreeSet<>(framers)));
    }

    public static Response message(Request request, String title, String text) {
        return message(request, title, text, Optional.empty());
    }

    public static Response message(Request request, String title, String text, Optional<Onward> onward) {
        return render(
                request,
                200,
                "message",
                title,
                Map.of("text", text, "code", "", "onward", onward.stream().toList()));
    }

    public static Response consent(
            Request request,
            Form form,
            Client client,
            String user,
            Access access,
            Optional<String> userCode,
            Optional<StrangerNotice> stranger) {
        List<Permission> permissions = access.scopes().stream()
                .map(scope -> new Permission(scope, MEANINGS.getOrDefault(scope, "")))
                .toList();
        return render(
                request,
                200,
                "consent",
                "Allow " + plain(client.browser().name()) + "?",
                Map.of(
                        "form",
                        form,
                        "user",
                        plain(user),
                        "permissions",
                        permissions,
                        // In ASCII, so that no letter can pass for another.
                        "resources",
                        access.audience().resources().stream()
                                .map(Pages::inAscii)
                                .toList(),
                        "userCode",
                        userCode.orElse(""),
                        "stranger",
                        stranger));
    }

    /**
     * OAuth 2.0 Form Post Response Mode. One script, allowed by its hash, saves the user a click.
     *
     * @param framers the origins that may show it in a frame
     */
    public static Response formPost(Request request, String action, Map<String, String> fields, Set<String> framers) {
        String hash = Base64.getEncoder().encodeToString(FastHash.sha256(SUBMIT_SCRIPT));
        Response page = html(
                request,
                200,
                "formPost",
                "Returning to the app",
                Map.of("action", action, "fields", fields, "script", SUBMIT_SCRIPT));
        return restricted(page, POLICY + "; script-src 'sha256-" + hash + "'", framers);
    }

    /** An endpoint whose refusals a person reads. */
    public static Endpoint showingErrors(Endpoint endpoint) {
        return request -> Refusal.mapping(
                () -> endpoint.handle(request),
                refusal -> refusal.shownAs(shown -> error(request, shown, Optional.empty())));
    }

    public static Response error(Request request, Refusal refusal, Optional<Onward> onward) {
        String code = refusal.code().value() + refusal.id().map(id -> " " + id).orElse("");
        return render(
                request,
                refusal.code().status(),
                "message",
                "This did not work",
                Map.of(
                        "text",
                        refusal.description(),
                        "code",
                        code,
                        "onward",
                        onward.stream().toList()));
    }

    /** Someone's text without the characters that would turn it, or the words around it, the other way. */
    public static String plain(String text) {
        return DIRECTION_CONTROLS.matcher(text).replaceAll("\uFFFD");
    }

    private static String inAscii(String resource) {
        return resource.codePoints()
                .mapToObj(next ->
                        next < 0x7f ? Character.toString(next) : URLEncoder.encode(Character.toString(next), UTF_8))
                .collect(Collectors.joining());
    }

    public static CompletableFuture<Response> stylesheet(Request request) {
        return completedFuture(
                Response.text(200, "text/css; charset=utf-8", STYLE).cacheableFor(Duration.ofHours(1)));
    }
}
