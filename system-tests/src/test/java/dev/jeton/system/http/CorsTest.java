package dev.jeton.system.http;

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
import dev.jeton.system.support.Wire;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CorsTest {
    private static final String ORIGIN = "https://app.example";
    private static final String WITH_COOKIES = "Access-Control-Allow-Credentials";
    private static final String ALLOWED = "Access-Control-Allow-Origin";

    @EveryForm
    void errorsToAnAllowedOriginCarryCorsHeaders(Form form) throws IOException {
        App app = app(form, "spa");

        assertThat(post(app, ORIGIN, "client_id=spa&grant_type=nonsense")
                        .assertError(400, "unsupported_grant_type")
                        .header(ALLOWED))
                .isEqualTo(ORIGIN);
        assertThat(post(app, ORIGIN, "client_id=spa&%zz=1")
                        .assertError(400, "invalid_request")
                        .header(ALLOWED))
                .isEqualTo(ORIGIN);
        assertThat(Answer.get(app.base() + "/userinfo", "Origin", ORIGIN)
                        .assertError(401, "invalid_token")
                        .header(ALLOWED))
                .isEqualTo(ORIGIN);
        assertThat(Wire.raw(
                        Shared.server().port(),
                        "POST " + app.uri("access_token").getPath() + " HTTP/1.1\r\nOrigin: " + ORIGIN
                                + "\r\nContent-Length: 99999\r\n\r\n"))
                .contains(" 413 ", ALLOWED + ": " + ORIGIN);
    }

    @Test
    void pageOfAFlowIsClosedToOtherOriginsEvenWhenItsRequestIsTooLarge() throws IOException {
        String path = app(Form.SERVER, "spa").uri("authorize").getPath();

        assertThat(Wire.raw(
                        Shared.server().port(),
                        "POST " + path + " HTTP/1.1\r\nOrigin: " + ORIGIN + "\r\nContent-Length: 99999\r\n\r\n"))
                .contains(" 413 ")
                .doesNotContain(ALLOWED);
    }

    @Test
    void originIsAllowedOnlyForTheClientThatListsIt() {
        App app = app(Form.SERVER, "spa");

        assertThat(post(app, "https://evil.example", "client_id=spa").header(ALLOWED))
                .isNull();
        assertThat(post(app, ORIGIN, "client_id=public").header(ALLOWED)).isNull();
        assertThat(Answer.get(app.base() + "/connect/jwk_uri", "Origin", "https://evil.example")
                        .header(ALLOWED))
                .isEqualTo("*");
    }

    @Test
    void preflightAllowsTheHeadersThatAppsSend() throws IOException {
        Answer answer = Wire.send(HttpRequest.newBuilder(app(Form.SERVER, "spa").uri("access_token"))
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody())
                .header("Origin", ORIGIN)
                .header("Access-Control-Request-Method", "POST"));

        assertThat(answer.status()).isEqualTo(204);
        assertThat(answer.header(ALLOWED)).isEqualTo(ORIGIN);
        assertThat(answer.header("Access-Control-Allow-Headers")).contains("Authorization", "DPoP");
    }

    @Test
    void listedOriginMaySendCookiesAndAnyHeaderToWhatAppsCall() throws IOException {
        App app = app(Form.SERVER, "spa");

        for (String route :
                List.of("userinfo", "token/revoke", "connect/endSession", ".well-known/openid-configuration")) {
            Answer answer = preflight(app, route, ORIGIN);
            assertThat(List.of(answer.header(ALLOWED), answer.header(WITH_COOKIES)))
                    .containsExactly(ORIGIN, "true");
            assertThat(answer.header("Access-Control-Allow-Headers")).contains("x-requested-with");
        }
        assertThat(Answer.get(app.base() + "/connect/endSession", "Origin", ORIGIN)
                        .header(WITH_COOKIES))
                .isEqualTo("true");
    }

    @Test
    void anyOriginMayFetchThePublicDocumentsButWithoutCookies() throws IOException {
        Answer answer = preflight(app(Form.SERVER, "spa"), "connect/jwk_uri", "https://evil.example");

        assertThat(Stream.of(ALLOWED, WITH_COOKIES, "Vary").map(answer::header)).containsExactly("*", null, "Origin");
        assertThat(preflight(app(Form.SERVER, "spa"), "userinfo", "https://evil.example")
                        .header(ALLOWED))
                .isNull();
    }

    @Test
    void noOriginCanReadAPageThatHoldsAFlow() {
        WebApp web = new WebApp(app(Form.SERVER, "spa"));
        Browser browser = new Browser(Shared.server());
        web.redeem(browser.open(web.url()).logIn("alice"));
        String flow = browser.open(web.urlWith("prompt=consent")).hiddenFields().get("flow");
        String cookies =
                browser.cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; "));

        for (Object url : List.of(
                web.urlWith("prompt=login"),
                web.app().uri("continue?flow=" + flow),
                web.app().uri("device/user"),
                web.app().uri("connect/endSession"))) {
            Answer page = Answer.get(url.toString(), "Origin", ORIGIN, "Cookie", cookies);
            assertThat(page.body()).contains("name=\"flow\"");
            assertThat(Stream.of(ALLOWED, WITH_COOKIES).map(page::header)).containsOnlyNulls();
        }
    }

    @ParameterizedTest
    @CsvSource({"spa, none, https://app.example", "spa, none+login, '''none'''", "web, none, '''none'''"})
    void onlyASilentFormPostMayBeFramedAndOnlyByAListedOrigin(String client, String prompt, String framers) {
        Answer page =
                Answer.get(new WebApp(app(Form.SERVER, client)).urlWith("response_mode=form_post&prompt=" + prompt));

        assertThat(page.header("Content-Security-Policy")).endsWith("frame-ancestors " + framers);
        assertThat(page.header("X-Frame-Options")).isEqualTo(framers.equals(ORIGIN) ? null : "DENY");
    }

    private static Answer preflight(App app, String route, String origin) throws IOException {
        return Wire.send(HttpRequest.newBuilder(app.uri(route))
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody())
                .header("Origin", origin)
                .header("Access-Control-Request-Headers", "authorization,x-requested-with"));
    }

    private static Answer post(App app, String origin, String form) {
        HTTPRequest request = app.form("access_token", form);
        request.setHeader("Origin", origin);
        return Answer.to(request);
    }
}
