package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jwt.SignedJWT;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import java.net.URLEncoder;
import java.text.ParseException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What people do with browsers: each of these leads on, and none answers a request twice. */
class DeadEndTest {
    private final Browser browser = new Browser(Shared.server());
    private final WebApp web = new WebApp(app(Form.SERVER, "web"));

    @Test
    void tabsThatOpenAtOnceAllSignInAndShareOneLogin() throws ParseException {
        List<Browser> tabs = Stream.generate(() -> new Browser(Shared.server()).open(web.url()))
                .limit(3)
                .toList();
        tabs.forEach(tab -> browser.cookies.putAll(tab.cookies));
        Set<Object> logins = new HashSet<>();

        for (Browser tab : tabs) {
            tab.cookies.putAll(browser.cookies);
            logins.add(SignedJWT.parse(web.redeem(tab.logIn("alice")).text("id_token"))
                    .getJWTClaimsSet()
                    .getClaim("sid"));
            browser.cookies.putAll(tab.cookies);
        }

        assertThat(logins).hasSize(1);
    }

    @EveryForm
    void finishedRequestGivesNoSecondCodeFromAnyOfItsPages(Form form) {
        WebApp careful = new WebApp(app(form, "careful"));
        String loginFlow =
                browser.open(careful.urlWith("prompt=consent")).hiddenFields().get("flow");
        String consentFlow = browser.logIn("target").hiddenFields().get("flow");
        careful.redeem(browser.allow()).assertOk();

        for (Supplier<Browser> again : List.<Supplier<Browser>>of(
                () -> browser.open(careful.app().uri("continue?flow=" + consentFlow)),
                () -> browser.post(careful.app().uri("continue"), "decision=allow&flow=" + consentFlow),
                () -> browser.post(
                        careful.app().uri("login"),
                        "username=target&password=" + URLEncoder.encode(Realms.PASSWORD, UTF_8) + "&flow="
                                + loginFlow))) {
            assertThat(Stream.of("error", "state", "code").map(again.get()::answered))
                    .containsExactly("invalid_request", careful.state().getValue(), null);
        }
    }

    @Test
    void denialIsFinalForItsPageAndItsPushedRequest() {
        WebApp careful = new WebApp(app(Form.SERVER, "careful"));
        String url = pushed(careful, "&prompt=consent");
        String flow = browser.open(url).logIn("alice").hiddenFields().get("flow");
        assertThat(browser.submit("decision", "deny").answered("error")).isEqualTo("access_denied");

        assertThat(browser.post(careful.app().uri("continue"), "decision=allow&flow=" + flow)
                        .answered("code"))
                .isNull();
        assertThat(browser.open(url).page().body())
                .contains("has been used", "href=\"https://app.example/callback?keep=1&amp;error=invalid_request_uri");
    }

    @Test
    void pushedRequestThatFoundNoLoginIsSpentToo() {
        String url = pushed(web, "&prompt=none");
        assertThat(browser.open(url).answered("error")).isEqualTo("login_required");
        web.signIn(browser, "alice");

        assertThat(browser.open(url).page().body()).contains("invalid_request_uri");
    }

    @Test
    void browserThatLostItsCookiesIsShownTheWayBack() {
        browser.open(web.url()).cookies.clear();

        assertThat(browser.logIn("alice").page().body())
                .contains("cookies are turned off", "href=\"https://app.example/callback?keep=1&amp;error=");
    }

    @Test
    void unregisteredRedirectIsShownAsText() {
        assertThat(browser.open(web.app().uri("authorize?client_id=web&redirect_uri=https://typo.example/%3Cb%3E"))
                        .page()
                        .body())
                .contains("https://typo.example/&lt;b&gt;")
                .doesNotContain("href=\"https://typo");
    }

    @ParameterizedTest
    @CsvSource({"/, /console/", "/oauth2/realms/root/realms/server, /.well-known/openid-configuration"})
    void addressThatPeopleTryFirstLeadsOn(String path, String link) {
        assertThat(Answer.get(Shared.server().url() + path, "Accept", "text/html")
                        .assertOk()
                        .body())
                .contains(link + "\">");
    }

    @Test
    void strangerWhoGuessesDoesNotLockTheUsersOwnBrowserOut() {
        WebApp signed = new WebApp(app(Form.ENCRYPTED, "web"));
        signed.signIn(browser, "besieged");
        Browser stranger = new Browser(Shared.server()).open(signed.url());
        await().until(() -> stranger.submit("username", "besieged", "password", "guess")
                        .page()
                        .status()
                == 429);

        signed.redeem(browser.open(signed.urlWith("prompt=login")).logIn("Besieged"))
                .assertOk();
    }

    private static String pushed(WebApp web, String more) {
        return web.app().uri("authorize?client_id=" + web.app().id() + "&request_uri=")
                + web.app()
                        .post("par", web.request().build().toQueryString() + more)
                        .text("request_uri");
    }
}
