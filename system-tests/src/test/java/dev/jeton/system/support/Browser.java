package dev.jeton.system.support;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.jeton.system.harness.Node;
import java.net.URI;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** As much of a browser as a flow needs: cookies, redirects within Jeton, and forms. */
public final class Browser {
    private static final Pattern HIDDEN =
            Pattern.compile("<input type=\"hidden\" name=\"([^\"]*)\" value=\"([^\"]*)\"");
    private static final Pattern ACTION = Pattern.compile("<form method=\"post\" action=\"([^\"]*)\"");

    public final Map<String, String> cookies = new HashMap<>();

    private final List<String> gateways;
    private int requests;
    private Answer page;

    /** Each request goes to the next of these gateways, as behind a load balancer without stickiness. */
    public Browser(Node... gateways) {
        this.gateways = Stream.of(gateways).map(Node::url).toList();
    }

    public Browser open(Object url) {
        return send(HTTPRequest.Method.GET, url.toString(), null);
    }

    public Browser post(Object url, String form) {
        return send(HTTPRequest.Method.POST, url.toString(), form);
    }

    /** Submits the page's form, with these names and values beside its hidden ones. */
    public Browser submit(String... fields) {
        Map<String, List<String>> form = new LinkedHashMap<>();
        hiddenFields().forEach((name, value) -> form.put(name, List.of(value)));
        for (int i = 0; i < fields.length; i += 2) {
            form.put(fields[i], List.of(fields[i + 1]));
        }
        return post(formAction(), URLUtils.serializeParameters(form));
    }

    public Browser logIn(String user) {
        assertThat(title()).startsWith("Sign in");
        return submit("username", user, "password", Realms.PASSWORD);
    }

    public Browser allow() {
        assertThat(title()).startsWith("Allow ");
        return submit("decision", "allow");
    }

    public Answer page() {
        return page;
    }

    public String title() {
        Matcher title = Pattern.compile("<title>(.*)</title>").matcher(page.body());
        return title.find() ? title.group(1) : "no page, but " + page + " " + page.header("Location");
    }

    public String formAction() {
        Matcher action = ACTION.matcher(page.body());
        assertThat(action.find()).as("a form in %s", page).isTrue();
        return unescaped(action.group(1));
    }

    public Map<String, String> hiddenFields() {
        return HIDDEN.matcher(page.body())
                .results()
                .collect(Collectors.toMap(field -> field.group(1), field -> unescaped(field.group(2))));
    }

    /** Where Jeton has sent the browser. */
    public URI destination() {
        assertThat(page.status()).as("%s", page).isEqualTo(303);
        return URI.create(page.header("Location"));
    }

    public String answered(String parameter) {
        return URLUtils.parseParameters(destination().getRawQuery())
                .getOrDefault(parameter, Collections.singletonList(null))
                .get(0);
    }

    private Browser send(HTTPRequest.Method method, String url, String form) {
        String path = url.replaceFirst("^http://[^/]*", "");
        HTTPRequest request = new HTTPRequest(method, URI.create(gateways.get(requests++ % gateways.size()) + path));
        if (form != null) {
            request.setHeader("Content-Type", "application/x-www-form-urlencoded");
            request.setBody(form);
        }
        if (!cookies.isEmpty()) {
            request.setHeader(
                    "Cookie", cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; ")));
        }
        page = Answer.to(request);
        for (String cookie : requireNonNullElse(page.http().getHeaderValues("Set-Cookie"), List.<String>of())) {
            assertThat(cookie).contains("; HttpOnly", "; SameSite=Lax");
            cookies.put(cookie.split("[=;]")[0], cookie.split("[=;]")[1]);
        }
        return page.status() == 303 && page.header("Location").startsWith("/") ? open(page.header("Location")) : this;
    }

    private static String unescaped(String html) {
        return html.replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&#34;", "\"")
                .replace("&#39;", "'")
                .replace("&amp;", "&");
    }
}
