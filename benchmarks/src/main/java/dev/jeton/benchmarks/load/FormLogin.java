package dev.jeton.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Logs in at any server's own form, as a browser would. */
final class FormLogin {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final int MAX_STEPS = 10;

    private final Map<String, String> cookies = new LinkedHashMap<>();

    private FormLogin() {}

    /** Follows an authorization request until it reaches the app, and returns the value of the browser's {@code Cookie} header. */
    static String cookiesAfter(URI authorization, String user, String password) throws IOException {
        FormLogin browser = new FormLogin();
        HttpRequest.Builder next = HttpRequest.newBuilder(authorization);
        for (int step = 0; step < MAX_STEPS; step++) {
            HttpResponse<String> page = browser.send(next);
            Optional<String> location = page.headers().firstValue("Location");
            if (location.filter(url -> url.startsWith(WebClient.CALLBACK)).isPresent()) {
                return browser.cookieHeader();
            }
            next = location.isPresent()
                    ? HttpRequest.newBuilder(page.uri().resolve(location.get()))
                    : filledIn(page, user, password);
        }
        throw new IOException("no login at " + authorization);
    }

    static String fetch(URI url) throws IOException {
        return new FormLogin().send(HttpRequest.newBuilder(url)).body();
    }

    private static HttpRequest.Builder filledIn(HttpResponse<String> page, String user, String password)
            throws IOException {
        String action = attribute("action", page.body())
                .orElseThrow(() -> new IOException("no form at " + page.uri() + ": " + page.body()));
        Map<String, String> fields = new LinkedHashMap<>(Map.of("username", user, "password", password));
        Pattern.compile("<input[^>]*+>")
                .matcher(page.body())
                .results()
                .map(input -> input.group())
                .filter(input -> input.contains("type=\"hidden\""))
                .forEach(input -> fields.put(
                        attribute("name", input).orElse(""),
                        attribute("value", input).orElse("")));
        String form = fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
        return HttpRequest.newBuilder(page.uri().resolve(action))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form));
    }

    private static Optional<String> attribute(String name, String html) {
        return Pattern.compile(" " + name + "=\"([^\"]*+)\"")
                .matcher(html)
                .results()
                .findFirst()
                .map(found -> found.group(1).replace("&amp;", "&"));
    }

    // The JDK's cookie store would keep a Secure cookie from plain HTTP on loopback, which browsers allow.
    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException {
        if (!cookies.isEmpty()) {
            request.header("Cookie", cookieHeader());
        }
        try {
            HttpResponse<String> page = HTTP.send(
                    request.header("Accept", "text/html, */*;q=0.8").build(), HttpResponse.BodyHandlers.ofString());
            for (String line : page.headers().allValues("Set-Cookie")) {
                String[] cookie = line.split(";", 2)[0].split("=", 2);
                cookies.compute(cookie[0], (name, before) -> cookie[1].isEmpty() ? null : cookie[1]);
            }
            return page;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    private String cookieHeader() {
        return cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; "));
    }
}
