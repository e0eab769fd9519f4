package dev.jeton.gateway.browser.page;

import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SecurityProfile;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Renders pages, with headers that forbid framing and anything that is not the page's own. */
public final class Pages {

    /** What every template is given. */
    public record Frame(String title, View view) {
        public Texts texts() {
            return view.texts();
        }
    }

    /** Where a form goes, and the sealed flow that makes it this browser's. */
    public record Form(String action, String flow) {}

    /** Where the user can go from a message: by a link, or by a form if there are fields to post. */
    public record Onward(String label, String url, Map<String, String> fields) {
        public static Onward link(String label, String url) {
            return new Onward(label, url, Map.of());
        }
    }

    // No form-action: browsers apply it to the redirect that follows, which goes to the client.
    private static final String POLICY =
            "default-src 'none'; style-src 'self'; img-src 'self' data:; font-src data:; base-uri 'none'";
    private static final Pattern DIRECTION_CONTROLS =
            Pattern.compile("[\\u061C\\u200E\\u200F\\u202A-\\u202E\\u2066-\\u2069]");
    private static final String SUBMIT_SCRIPT = "document.forms[0].submit()";
    private static final TemplateEngine TEMPLATES =
            TemplateEngine.createPrecompiled(null, ContentType.Html, null, "dev.jeton.gateway.browser.templates");

    /** What went wrong with the form that a page shows again, and the id under which the log has the reason. */
    public record Notice(String text, Optional<String> errorId) {
        public static Notice of(Refusal refusal, View view) {
            return new Notice(view.explain(refusal), refusal.id());
        }
    }

    private Pages() {}

    public static Response render(
            View view, int status, String template, String title, Map<String, Object> parameters) {
        return restricted(html(view, status, template, title, parameters), POLICY, Set.of());
    }

    private static Response html(View view, int status, String template, String title, Map<String, Object> parameters) {
        Map<String, Object> all = new HashMap<>(parameters);
        all.put("frame", new Frame(title, view));
        StringOutput html = new StringOutput();
        TEMPLATES.render(template + ".jte", all, html);
        Response page = Response.text(status, "text/html; charset=utf-8", html.toString())
                .header("Content-Language", view.texts().language())
                .header("Referrer-Policy", "no-referrer");
        // FAPI 2.0 5.2.3. Not for others, since a browser then refuses plain http from the whole host.
        Realm realm = view.request().realm();
        return realm.baseUrl().startsWith("https:") && realm.profilesInUse().contains(SecurityProfile.FAPI2)
                ? page.header("Strict-Transport-Security", "max-age=31536000")
                : page;
    }

    private static Response restricted(Response page, String policy, Set<String> framers) {
        return framers.isEmpty()
                ? page.header("Content-Security-Policy", policy + "; frame-ancestors 'none'")
                        .header("X-Frame-Options", "DENY")
                : page.header(
                        "Content-Security-Policy",
                        policy + "; frame-ancestors " + String.join(" ", new TreeSet<>(framers)));
    }

    /** The page whose texts have the keys {@code key.title} and {@code key.text}. */
    public static Response message(View view, String key, Optional<Onward> onward) {
        return message(view, view.text(key + ".title"), view.text(key + ".text"), onward);
    }

    public static Response message(View view, String title, String text, Optional<Onward> onward) {
        return render(
                view,
                200,
                "message",
                title,
                Map.of("text", text, "code", "", "onward", onward.stream().toList()));
    }

    /**
     * OAuth 2.0 Form Post Response Mode. One script, allowed by its hash, saves the user a click.
     *
     * @param framers the origins that may show it in a frame
     */
    public static Response formPost(View view, String action, Map<String, String> fields, Set<String> framers) {
        String hash = Base64.getEncoder().encodeToString(FastHash.sha256(SUBMIT_SCRIPT));
        Response page = html(
                view,
                200,
                "formPost",
                view.text("return.title"),
                Map.of("action", action, "fields", fields, "script", SUBMIT_SCRIPT));
        return restricted(page, POLICY + "; script-src 'sha256-" + hash + "'", framers);
    }

    /** An endpoint whose refusals a person reads. */
    public static Endpoint showingErrors(Endpoint endpoint) {
        return request -> Refusal.mapping(
                () -> endpoint.handle(request),
                refusal -> refusal.shownAs(shown -> error(View.of(request), shown, Optional.empty())));
    }

    public static Response error(View view, Refusal refusal, Optional<Onward> onward) {
        String code = refusal.code().value() + refusal.id().map(id -> " " + id).orElse("");
        return render(
                view,
                refusal.code().status(),
                "message",
                view.text("error.title"),
                Map.of(
                        "text",
                        view.explain(refusal),
                        "code",
                        code,
                        "onward",
                        onward.stream().toList()));
    }

    /** Someone's text without the characters that would turn it, or the words around it, the other way. */
    public static String plain(String text) {
        return DIRECTION_CONTROLS.matcher(text).replaceAll("\uFFFD");
    }
}
