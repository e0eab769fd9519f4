package dev.jeton.gateway.browser.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.GrantTerms;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The page on which a user allows or denies a client. */
public final class ConsentPage {
    /** One line of the page. The meaning is empty for a scope that has no description. */
    public record Permission(String scope, Optional<String> meaning) {}

    private ConsentPage() {}

    /** What a client asks for. */
    public record Asked(Client client, Access access, GrantTerms terms) {
        /** The claims that it names one by one, and that its scopes would not reveal. */
        public List<String> extraClaims(SignIn signIn) {
            Set<String> byScope = signIn.claimsOf(access.scopes());
            return Stream.concat(terms.getIdTokenClaimsList().stream(), terms.getUserinfoClaimsList().stream())
                    .filter(claim -> !byScope.contains(claim))
                    .distinct()
                    .toList();
        }
    }

    /** What the user must compare with another screen, under the text with this key. */
    public record Comparison(String textKey, String code) {}

    public static Response of(
            View view,
            Pages.Form form,
            String user,
            Asked asked,
            Optional<Comparison> comparison,
            Optional<StrangerNotice> stranger) {
        Access access = asked.access();
        Realm realm = view.request().realm();
        Map<String, Object> fields = new HashMap<>();
        fields.put("form", form);
        fields.put("user", Pages.plain(user));
        fields.put("permissions", permissionsOf(access.scopes(), view));
        // In ASCII, so that no letter can pass for another.
        fields.put(
                "resources",
                access.audience().resources().stream().map(ConsentPage::inAscii).toList());
        fields.put("claims", asked.extraClaims(realm.signIn()));
        fields.put("details", DetailsView.allIn(asked.terms(), realm));
        fields.put("comparison", comparison);
        fields.put("stranger", stranger);
        return Pages.render(
                view,
                200,
                "consent",
                view.text("consent.title", Pages.plain(asked.client().browser().name())),
                fields);
    }

    public static List<Permission> permissionsOf(List<String> scopes, View view) {
        return scopes.stream()
                .map(scope -> new Permission(scope, view.texts().describe(scope)))
                .toList();
    }

    private static String inAscii(String resource) {
        return resource.codePoints()
                .mapToObj(next ->
                        next < 0x7f ? Character.toString(next) : URLEncoder.encode(Character.toString(next), UTF_8))
                .collect(Collectors.joining());
    }
}
