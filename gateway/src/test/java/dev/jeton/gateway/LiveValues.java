package dev.jeton.gateway;

import dev.jeton.fuzz.JwtNotation;
import dev.jeton.gateway.http.TextExchange;
import dev.jeton.http.Refusal;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The tokens, codes and cookies that a fuzzer could never guess. An input names them, as in {@code $ACCESS}. */
final class LiveValues {
    private static final Pattern NAME = Pattern.compile("\\$[A-Z_]++");
    private static final String AUTHORIZE = "GET /oauth2/authorize?response_type=code&scope=openid&client_id=";

    /** Values are longer than their names, and a pumped input must stay near its size. */
    private static final int MAX_NAMES = 16;

    private final Map<String, String> values = new HashMap<>();
    private final MemoryGateway gateway;

    /** Gets each value from the gateway, as a client or a browser would. */
    LiveValues(MemoryGateway gateway) throws Exception {
        this.gateway = gateway;
        values.put("$SECRET", MemoryGateway.SECRET);
        values.put("$REDIRECT", MemoryGateway.REDIRECT);
        values.put("$APP", "client_id=app&client_secret=" + MemoryGateway.SECRET);
        String signIn =
                "POST /oauth2/access_token\n\ngrant_type=password&username=alice&password=$SECRET&client_secret=$SECRET&scope=openid+profile+read+jeton-admin&client_id=";
        keepMembers(signIn + "app", Map.of("$ACCESS", "access_token", "$REFRESH", "refresh_token"));
        keepMembers(signIn + "jwt", Map.of("$JWT", "access_token"));
        keepMembers(signIn + "jwe", Map.of("$JWE", "access_token"));
        keepMembers(
                "POST /oauth2/access_token\n\n$APP&grant_type=client_credentials&scope=ssf.manage+global_token_revocation",
                Map.of("$OWN", "access_token"));
        keepMembers(
                "POST /oauth2/ssf/stream\nAuthorization: Bearer $OWN\nContent-Type: application/json\n\n{}",
                Map.of("$STREAM", "stream_id"));
        keepMembers(
                "POST /oauth2/device/code\n\n$APP", Map.of("$DEVICE_CODE", "device_code", "$USER_CODE", "user_code"));
        keepMembers(
                "POST /oauth2/par\n\n$APP&response_type=code&redirect_uri=$REDIRECT", Map.of("$PUSHED", "request_uri"));
        values.put(
                "$GRANT",
                find(
                        "\"grantId\":\"([^\"]+)",
                        send("GET /admin/v1/realms/root/grants?subject=alice\nAuthorization: Bearer $ACCESS")
                                .body()));
        values.put(
                "$REFUSAL", send("POST /oauth2/access_token\n\n$APP").headers().get(Refusal.ID_HEADER));
        signInWithABrowser();
    }

    String fillIn(String request) {
        int[] names = {0};
        return JwtNotation.expand(NAME.matcher(request)
                .replaceAll(name -> Matcher.quoteReplacement(
                        names[0]++ < MAX_NAMES ? values.getOrDefault(name.group(), name.group()) : name.group())));
    }

    private void signInWithABrowser() throws Exception {
        String authorize = AUTHORIZE + "app&redirect_uri=$REDIRECT";
        TextExchange page = send(authorize);
        values.put("$BROWSER", cookiesOf(page));
        values.put("$FLOW", flowIn(page));
        values.put(
                "$COOKIES",
                cookiesOf(page) + "; "
                        + cookiesOf(send(
                                "POST /oauth2/login\nCookie: $BROWSER\n\nflow=$FLOW&username=alice&password=$SECRET")));
        values.put("$CONSENT", flowIn(send(AUTHORIZE + "jwt&redirect_uri=$REDIRECT\nCookie: $COOKIES")));
        values.put("$CODE", codeFor(authorize));
        keepMembers(
                "POST /oauth2/access_token\n\n$APP&grant_type=authorization_code&redirect_uri=$REDIRECT&code="
                        + codeFor(authorize),
                Map.of("$ID_TOKEN", "id_token"));
    }

    private String codeFor(String authorize) throws Exception {
        return find(
                "code=([^&]+)", send(authorize + "\nCookie: $COOKIES").headers().get("Location", ""));
    }

    private void keepMembers(String request, Map<String, String> membersByName) throws Exception {
        String json = send(request).body();
        membersByName.forEach((name, member) -> values.put(name, find("\"" + member + "\":\"([^\"]+)", json)));
    }

    private TextExchange send(String request) throws Exception {
        return gateway.send(fillIn(request));
    }

    private static String flowIn(TextExchange page) {
        return find("name=\"flow\" value=\"([^\"]+)", page.body());
    }

    private static String cookiesOf(TextExchange answer) {
        return answer.headers().getAll("Set-Cookie").stream()
                .map(line -> line.split(";", 2)[0])
                .collect(Collectors.joining("; "));
    }

    private static String find(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + pattern + " in " + text))
                .group(1);
    }
}
