package dev.jeton.gateway.browser.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.http.Response;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The page on which a user allows or denies a client. */
public final class ConsentPage {
    /** One line of the page. The meaning is empty for a scope that has no description. */
    public record Permission(String scope, Optional<String> meaning) {}

    private ConsentPage() {}

    public static Response of(
            View view,
            Pages.Form form,
            Client client,
            String user,
            Access access,
            Optional<String> userCode,
            Optional<StrangerNotice> stranger) {
        Map<String, Object> fields = new HashMap<>();
        fields.put("form", form);
        fields.put("user", Pages.plain(user));
        fields.put(
                "permissions",
                access.scopes().stream()
                        .map(scope -> new Permission(scope, view.texts().describe(scope)))
                        .toList());
        // In ASCII, so that no letter can pass for another.
        fields.put(
                "resources",
                access.audience().resources().stream().map(ConsentPage::inAscii).toList());
        fields.put("userCode", userCode.orElse(""));
        fields.put("stranger", stranger);
        return Pages.render(
                view,
                200,
                "consent",
                view.text("consent.title", Pages.plain(client.browser().name())),
                fields);
    }

    private static String inAscii(String resource) {
        return resource.codePoints()
                .mapToObj(next ->
                        next < 0x7f ? Character.toString(next) : URLEncoder.encode(Character.toString(next), UTF_8))
                .collect(Collectors.joining());
    }
}
