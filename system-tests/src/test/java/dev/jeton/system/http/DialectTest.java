package dev.jeton.system.http;

import static dev.jeton.system.support.Shared.app;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import dev.jeton.system.support.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What tools and other servers' clients send. */
class DialectTest {
    private static final String FORM = "Content-Type: application/x-www-form-urlencoded\r\n";

    private final Node server = Shared.server();
    private final Browser browser = new Browser(server);

    @EveryForm
    void openIdRequestGoesOnWithTheScopesThatItMayHave(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        Answer tokens = web.signIn(browser, "alice", "profile", "offline_access", "groups");

        assertThat(tokens.text("scope")).isEqualTo("profile openid");
        web.app().refresh(tokens.tokens().refresh(), "openid", "email").assertError(400, "invalid_scope");
        assertThat(web.app()
                        .refresh(tokens.tokens().refresh(), "openid", "offline_access")
                        .text("scope"))
                .isEqualTo("openid");
    }

    @Test
    void answerGoesIntoTheFragmentIfAskedAndSoDoErrors() {
        WebApp web = new WebApp(app(Form.SERVER, "web"));

        assertThat(browser.open(web.urlWith("response_mode=fragment&prompt=none"))
                        .destination()
                        .toString())
                .startsWith(WebApp.CALLBACK + "#error=login_required&");
        assertThat(browser.open(web.urlWith("response_mode=fragment"))
                        .logIn("alice")
                        .destination()
                        .toString())
                .startsWith(WebApp.CALLBACK + "#code=");
    }

    @Test
    void appCanAskWhetherItsUserIsSignedInAndGetsNoCodeForThat() {
        WebApp web = new WebApp(app(Form.SERVER, "spa"));
        String query = "client_id=spa&response_type=none&prompt=none&redirect_uri=http://127.0.0.1/cb";
        assertThat(browser.open(web.app().uri("authorize?" + query)).answered("error"))
                .isEqualTo("login_required");

        browser.open(web.url()).logIn("alice").open(web.app().uri("authorize?" + query));

        assertThat(browser.destination().toString()).startsWith("http://127.0.0.1/cb?iss=");
        web.app().post("par", query).assertError(400, "unsupported_response_type");
    }

    @Test
    void redirectUriMayBeSpelledDifferentlyEachTime() {
        App app = app(Form.SERVER, "web");
        browser.open(
                        app.uri(
                                "authorize?client_id=web&response_type=code&redirect_uri=HTTPS://App.Example:443/callback?keep=1"))
                .logIn("alice");

        assertThat(browser.destination().toString()).startsWith(WebApp.CALLBACK + "&code=");
        app.post(
                        "access_token",
                        "grant_type=authorization_code&redirect_uri=https://app.example/%2563allback?keep=1&code="
                                + browser.answered("code"))
                .assertOk();
    }

    @ParameterizedTest
    @CsvSource({
        "audience=https://listed.example, https://listed.example",
        "resource=HTTPS://listed.example:443/&audience=https://listed.example, https://listed.example",
        "audience=https://unlisted.example+https://listed.example, https://listed.example",
        "audience=https://unlisted.example,"
    })
    void audienceIsAResourceWhereTheClientMayAskForIt(String parameters, String audience) {
        App app = app(Form.SERVER, "narrow");

        assertThat(app.introspect(app.post("access_token", "grant_type=client_credentials&" + parameters)
                                .tokens()
                                .access())
                        .json())
                .containsEntry("aud", audience == null ? "narrow" : List.of(audience));
    }

    @ParameterizedTest
    @CsvSource({
        "/oauth2/access_token?realm=/signed, '', signed",
        "/am/oauth2/access_token?realm=%2Fsigned%2F, '', signed",
        "/oauth2/access_token, &realm=signed, signed",
        "/oauth2/access_token?realm=/, '', root",
        "/oauth2/realms/root/realms/server/access_token?realm=/signed, '', server",
        "/oauth2/realms/root/realms/x/../%73igned/./access_token, '', signed"
    })
    void realmComesFromThePathOrElseFromAmsParameter(String target, String more, String realm) {
        String token = new App(server.url(), "app", Realms.SECRET)
                .post(target.substring(1), "grant_type=client_credentials" + more)
                .tokens()
                .access();

        assertThat(new App(server, realm, "app").isActive(token)).isTrue();
    }

    @Test
    void realmParameterThatNamesNoOneRealmNeverFallsBackToRoot() {
        App bare = new App(server.url() + "/oauth2", "app", Realms.SECRET);

        bare.post("access_token?realm=/nowhere", "grant_type=client_credentials")
                .assertError(404, "not_found");
        bare.post("access_token?realm=/server", "grant_type=client_credentials&realm=/signed")
                .assertError(400, "invalid_request");
        assertThat(Answer.get(bare.base() + "/.well-known/openid-configuration?realm=/signed")
                        .text("issuer"))
                .isEqualTo(server.realmUrl("signed"));
    }

    @Test
    void charactersThatBrowsersLeaveUnencodedMeanThemselves() throws IOException {
        String target = app(Form.SERVER, "web").uri("authorize").getPath()
                + "?client_id=web&redirect_uri=http://127.0.0.1/cb&state=a|b{^[]}`\\\u00c3\u00a9%";

        assertThat(Wire.raw(server.port(), "GET " + target + " HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n"))
                .contains("&state=a%7Cb%7B%5E%5B%5D%7D%60%5C%C3%A9%25&");
    }

    @ParameterizedTest
    @ValueSource(strings = {"zz\r\n&scope=read\r\n0\r\n\r\n", "b\r\n&scope=readXX0\r\n\r\n", "0\r\nno trailer\r\n\r\n"})
    void bodyThatBreaksOffIsRefusedWhole(String rest) throws IOException {
        assertThat(post("Transfer-Encoding: chunked\r\n\r\n1d\r\ngrant_type=client_credentials\r\n" + rest))
                .startsWith("HTTP/1.1 400")
                .contains("cannot be read");
    }

    @Test
    void compressedBodyCountsOnlyIfItIsWholeAndWithinTheLimit() throws IOException {
        String whole = gzipped("grant_type=client_credentials");

        assertThat(postGzipped(whole)).startsWith("HTTP/1.1 200");
        assertThat(postGzipped(whole.substring(0, whole.length() - 8))).startsWith("HTTP/1.1 400");
        assertThat(postGzipped(whole + gzipped("&scope=write").substring(0, 5))).startsWith("HTTP/1.1 400");
        assertThat(postGzipped(gzipped("x".repeat(1 << 20)))).startsWith("HTTP/1.1 413");
    }

    private String postGzipped(String body) throws IOException {
        return post("Content-Encoding: gzip\r\nContent-Length: " + body.length() + "\r\n\r\n" + body);
    }

    private String post(String rest) throws IOException {
        App app = app(Form.SERVER, "app");
        return Wire.raw(
                server.port(),
                "POST " + app.uri("access_token").getPath() + " HTTP/1.1\r\nHost: x\r\nAuthorization: "
                        + app.basic().toHTTPAuthorizationHeader() + "\r\n" + FORM + rest);
    }

    private static String gzipped(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toString(StandardCharsets.ISO_8859_1);
    }
}
