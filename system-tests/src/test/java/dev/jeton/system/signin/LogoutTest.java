package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogoutTest {
    private final Browser alices = new Browser(Shared.server());
    private final Browser bobs = new Browser(Shared.server());

    @EveryForm
    void hintFromAnotherUsersBrowserEndsNothingAndAsksThatUser(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        String logout = web.app().uri("connect/endSession?id_token_hint=")
                + web.signIn(alices, "alice").text("id_token");
        web.signIn(bobs, "bob");

        assertThat(bobs.open(logout).page().body()).contains("Sign out?", "bob");
        bobs.submit("decision", "allow");

        assertThat(List.of(isSignedIn(alices, web), isSignedIn(bobs, web))).containsExactly(true, false);
    }

    @Test
    void hintEndsItsLoginFromAServerButNotFromAFormThatCameWithoutItsCookies() {
        WebApp web = new WebApp(app(Form.SERVER, "web"));
        String hint = "id_token_hint=" + web.signIn(alices, "alice").text("id_token");
        HTTPRequest crossSite = web.app().form("connect/endSession", hint);
        crossSite.setHeader("Sec-Fetch-Mode", "navigate");

        assertThat(Answer.to(crossSite).status()).isEqualTo(303);
        assertThat(isSignedIn(alices, web)).isTrue();
        web.app().post("connect/endSession", hint);
        assertThat(isSignedIn(alices, web)).isFalse();
    }

    @EveryForm
    void deviceCannotEndTheLoginThatApprovedIt(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        App tv = web.app();
        Answer started = tv.post("device/code", "scope=openid");
        alices.open(started.text("verification_uri_complete")).logIn("alice").allow();
        Answer tokens = tv.post(
                "access_token",
                "grant_type=urn:ietf:params:oauth:grant-type:device_code&device_code=" + started.text("device_code"));

        for (Answer withIdToken : List.of(tokens, tv.refresh(tokens.tokens().refresh()))) {
            String logout = tv.uri("connect/endSession?id_token_hint=") + withIdToken.text("id_token");
            Answer.get(logout).assertOk();
            assertThat(alices.open(logout).title()).isEqualTo("Sign out?");
        }
        assertThat(isSignedIn(alices, web)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"https://app.example/bye, true", "https://evil.example/, false"})
    void redirectWithoutAClientSignsOutAndIsAtMostALink(String uri, boolean linked) {
        WebApp web = new WebApp(app(Form.SERVER, "web"));
        web.signIn(alices, "alice");

        alices.open(web.app().uri("connect/endSession?post_logout_redirect_uri=" + uri))
                .submit("decision", "allow");

        assertThat(alices.title()).isEqualTo("You are signed out");
        assertThat(alices.page().body().contains(uri)).isEqualTo(linked);
        assertThat(isSignedIn(alices, web)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "alice, https://app.example, false",
        "alice, https://evil.example, true",
        "bob, https://app.example, true"
    })
    void appsOwnScriptEndsALaterLoginOfTheSameUser(String laterUser, String origin, boolean staysSignedIn) {
        WebApp web = new WebApp(app(Form.SERVER, "spa"));
        String logout = web.app().uri("connect/endSession?id_token_hint=")
                + web.signIn(alices, "alice").text("id_token");
        alices.open(web.urlWith("prompt=login")).logIn(laterUser);

        Answer.get(logout, "Origin", origin, "Cookie", "jeton_login_server=" + alices.cookies.get("jeton_login_server"))
                .assertOk();

        assertThat(isSignedIn(alices, web)).isEqualTo(staysSignedIn);
    }

    @Test
    void onlyAPagesScriptGetsNoContentInsteadOfThePage() {
        String logout = app(Form.SERVER, "spa").uri("connect/endSession").toString();

        Answer.get(logout, "Accept", "application/json").assertOk();
        assertThat(Answer.get(logout, "Accept", "application/json", "Origin", "https://app.example")
                        .status())
                .isEqualTo(204);
    }

    private static boolean isSignedIn(Browser browser, WebApp web) {
        return browser.open(web.urlWith("prompt=none")).answered("code") != null;
    }
}
