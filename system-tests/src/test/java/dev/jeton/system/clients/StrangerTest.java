package dev.jeton.system.clients;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What users and browsers see of a client that has described itself, in either way. */
class StrangerTest {
    private static final String MEMBERS = Registration.PUBLIC_APP + """
            , "client_name": "<b>Bank\\u202e", "grant_types": ["authorization_code", "refresh_token"],
            "post_logout_redirect_uris": ["https://app.example/bye"]
            """;

    private final Node server = Shared.server();
    private final Browser browser = new Browser(server);

    /** Each way, with another storage. */
    static Stream<App> strangers() {
        return Stream.of(
                Registration.of("open-server", MEMBERS).app(),
                Registration.of("open-signed", MEMBERS).app(),
                DocumentTest.publish("open-server", MEMBERS),
                DocumentTest.publish("open-signed", MEMBERS));
    }

    @ParameterizedTest
    @MethodSource("strangers")
    void userIsAskedEveryTimeAndSeesWhereTheAccessGoes(App stranger) {
        WebApp web = new WebApp(stranger);

        assertThat(browser.open(web.url("read")).page().body())
                .contains("to continue to an app at app.example")
                .doesNotContain("Bank");
        assertThat(browser.logIn("alice").page().body())
                .contains("Allow &lt;b&gt;Bank\uFFFD?", "chose its own name", "goes to <strong>app.example</strong>")
                .doesNotContain("on this device");
        Pair tokens = web.redeem(browser.allow()).tokens();

        assertThat(new App(stranger.base(), "api", Realms.SECRET)
                        .introspect(stranger.refresh(tokens.refresh()).tokens().access())
                        .json())
                .containsEntry("client_id", stranger.id())
                .containsEntry("scope", "read openid");
        assertThat(AdminApi.of(server, "root").inspect(tokens.access()).body())
                .contains(stranger.id().startsWith("http") ? stranger.id() : "\"aud\":[\"https://mcp.example\"]");
        assertThat(browser.open(web.url("read")).submit("decision", "deny").answered("error"))
                .isEqualTo("access_denied");
        assertThat(browser.open(web.urlWith("prompt=none")).answered("error")).isEqualTo("consent_required");
        assertThat(browser.open(web.urlWith("prompt=none").replace("response_type=code", "response_type=none"))
                        .answered("error"))
                .isEqualTo("consent_required");
    }

    @ParameterizedTest
    @MethodSource("strangers")
    void nobodyIsSentToItBeforeSigningIn(App stranger) {
        WebApp web = new WebApp(stranger);
        String logout = stranger.uri("connect/endSession")
                + "?post_logout_redirect_uri=https://app.example/bye&client_id=" + stranger.id();

        for (String url : List.of(
                web.urlWith("prompt=none"),
                web.urlWith("prompt=none&response_mode=form_post"),
                web.urlWith("max_age=soon"),
                web.urlWith("request=x"),
                web.url().toString().replace("response_type=code", "response_type=token"),
                logout)) {
            Answer page = browser.open(url).page();
            assertThat(page.header("Location")).as(url).isNull();
            assertThat(page.body()).as(url).contains("Go on to app.example").doesNotContain("<script");
        }
    }

    @ParameterizedTest
    @CsvSource({"http://localhost:7777/cb, localhost", "cursor://bank.example/cb, cursor:"})
    void redirectToAProgramOnTheDeviceHasAWarning(String redirect, String shown) {
        App app = Registration.of("open-server", "\"redirect_uris\":[\"" + redirect + "\"]")
                .app();

        String url = app.uri("authorize") + "?response_type=code&client_id=" + app.id();
        assertThat(browser.open(url).page().body()).contains("must use PKCE");
        browser.open(url + "&nonce=n").logIn("alice");

        assertThat(browser.page().body())
                .contains("goes to <strong>" + shown + "</strong>", "a program on this device");
        assertThat(browser.allow().destination().toString()).startsWith(redirect + "?code=");
    }

    @Test
    void itsScriptsCanReadAnswersWithoutCookiesAndOtherClientsStayClosed() {
        App stranger = Registration.of("open-server", Registration.PUBLIC_APP).app();

        Answer own = fromAPage(stranger.form("access_token", "client_id=" + stranger.id()));
        Answer anothers = fromAPage(new App(server, "open-server", "web").form("access_token", ""));

        assertThat(own.header("Access-Control-Allow-Origin")).isEqualTo("*");
        assertThat(own.header("Access-Control-Allow-Credentials")).isNull();
        assertThat(anothers.header("Access-Control-Allow-Origin")).isNull();
    }

    private static Answer fromAPage(HTTPRequest request) {
        request.setHeader("Origin", "https://anywhere.example");
        return Answer.to(request);
    }
}
