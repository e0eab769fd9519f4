package dev.jeton.gateway.browser.page;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Branding;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.Flow;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a page is rendered for: the request, with the realm's look and the user's language. */
public record View(Request request, Branding branding, Texts texts) {
    /** For a request that has no flow, or none that could be opened. */
    public static View of(Request request) {
        try {
            return of(Texts.askedIn(request.http().query()), request);
        } catch (Refusal unreadableQuery) {
            return of("", request);
        }
    }

    public static View of(Flow flow, Request request) {
        return of(flow.getUiLocales(), request);
    }

    public static View of(String uiLocales, Request request) {
        Branding branding = request.realm().signIn().branding();
        return new View(
                request, branding, Texts.choose(uiLocales, request.http().headers("Accept-Language"), branding));
    }

    /** In Jeton's own look and in English, for a page that is meant for developers. */
    public static View unbranded(Request request) {
        return new View(request, Branding.NONE, Texts.choose("", List.of(), Branding.NONE));
    }

    public String text(String key) {
        return texts.get(key);
    }

    public String text(String key, String value) {
        Texts.Sentence sentence = texts.sentence(key, value);
        return sentence.before() + sentence.value() + sentence.after();
    }

    /** What a user is told of a refusal. One that only a developer can mend has no translation. */
    public String explain(Refusal refusal) {
        // By the code alone where the reason must stay hidden, as whether a user exists must.
        boolean byCode =
                refusal.code() == ErrorCode.INVALID_GRANT || refusal.code().status() > 428;
        return texts.find("error." + (byCode ? refusal.code().value() : refusal.reason()))
                .orElse(refusal.description());
    }

    public List<String> stylesheets() {
        return Stream.concat(
                        Stream.of(request.link(Assets.STYLE_ROUTE)),
                        branding.stylesheet().map(asset -> linkTo(Assets.BRAND_STYLE_ROUTE, asset)).stream())
                .toList();
    }

    public Optional<String> logo() {
        return branding.logo().map(asset -> linkTo(Assets.LOGO_ROUTE, asset));
    }

    private String linkTo(String route, Branding.Asset asset) {
        return request.link(route) + "?v=" + asset.version();
    }
}
