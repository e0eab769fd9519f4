package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.PushedAuthorizationRequest;
import com.nimbusds.oauth2.sdk.PushedAuthorizationResponse;
import com.nimbusds.oauth2.sdk.ResponseMode;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationResponseParser;
import com.nimbusds.openid.connect.sdk.AuthenticationSuccessResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.UserInfoResponse;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.claims.UserInfo;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.AccessTokenValidator;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CodeFlowTest {
    private final Browser browser = new Browser(Shared.server());

    @EveryForm
    void stockLibrarySignsAUserInWithNothingButTheIssuer(Form form) throws Exception {
        WebApp web = new WebApp(app(form, "web"));
        OIDCProviderMetadata provider =
                OIDCProviderMetadata.resolve(new Issuer(web.app().base()));

        browser.open(web.request("email")
                        .endpointURI(provider.getAuthorizationEndpointURI())
                        .build()
                        .toURI())
                .logIn("alice");
        AuthenticationSuccessResponse answer =
                AuthenticationResponseParser.parse(browser.destination()).toSuccessResponse();
        OIDCTokens tokens = OIDCTokenResponse.parse(web.redeem(browser).http()).getOIDCTokens();
        IDTokenClaimsSet identity = new IDTokenValidator(
                        provider.getIssuer(),
                        new ClientID("web"),
                        JWSAlgorithm.RS256,
                        provider.getJWKSetURI().toURL())
                .validate(tokens.getIDToken(), web.nonce());
        UserInfo user = UserInfoResponse.parse(
                        Answer.to(new UserInfoRequest(provider.getUserInfoEndpointURI(), tokens.getAccessToken())
                                        .toHTTPRequest())
                                .http())
                .toSuccessResponse()
                .getUserInfo();

        AccessTokenValidator.validate(tokens.getAccessToken(), JWSAlgorithm.RS256, identity.getAccessTokenHash());
        assertThat(List.of(answer.getState(), answer.getIssuer(), browser.answered("keep")))
                .containsExactly(web.state(), provider.getIssuer(), "1");
        assertThat(user.getSubject()).isEqualTo(identity.getSubject());
        assertThat(user.toJSONObject())
                .containsEntry("email", "alice@example.com")
                .doesNotContainKey("name");
        JWTClaimsSet refreshed = SignedJWT.parse(
                        web.app().refresh(tokens.getRefreshToken().getValue()).text("id_token"))
                .getJWTClaimsSet();
        assertThat(refreshed.getDateClaim("auth_time")).isEqualTo(identity.getAuthenticationTime());
    }

    @EveryForm
    void ofTwentyRacingExchangesOneWinsAndItsTokensEndUpInactive(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        browser.open(web.url()).logIn("alice");

        List<Answer> answers = Race.of(20, i -> web.redeem(browser));

        assertThat(answers)
                .filteredOn(answer -> answer.status() != 200)
                .hasSize(19)
                .allSatisfy(answer -> answer.assertError(400, "invalid_grant"));
        Pair won = answers.stream()
                .filter(answer -> answer.status() == 200)
                .findFirst()
                .orElseThrow()
                .tokens();
        assertThat(List.of(won.access(), won.refresh())).noneMatch(web.app()::isActive);
    }

    @EveryForm
    void codeIsGoodOnlyForItsClientRedirectUriAndVerifier(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        App app = web.app();
        AuthorizationCode code =
                new AuthorizationCode(browser.open(web.url()).logIn("alice").answered("code"));

        assertRefused(
                () -> app(form, "partner").send(web.grant(code.getValue())), 400, "invalid_grant", "wrong_client");
        assertRefused(
                () -> app.send(new AuthorizationCodeGrant(code, URI.create("http://127.0.0.1/cb"), web.verifier())),
                400,
                "invalid_grant",
                "redirect_uri_differs");
        assertRefused(
                () -> app.send(new AuthorizationCodeGrant(code, null, web.verifier())),
                400,
                "invalid_grant",
                "redirect_uri_differs");
        assertRefused(
                () -> app.send(new AuthorizationCodeGrant(code, WebApp.CALLBACK, new CodeVerifier())),
                400,
                "invalid_grant",
                "code_verifier");
        assertRefused(
                () -> app.send(new AuthorizationCodeGrant(code, WebApp.CALLBACK)),
                400,
                "invalid_grant",
                "code_verifier");
        web.redeem(browser).assertOk();
    }

    @Test
    void verifierWithoutAChallengeIsADowngrade() {
        WebApp web = new WebApp(app(Form.SERVER, "web"));
        browser.open(web.request()
                        .codeChallenge((CodeVerifier) null, null)
                        .build()
                        .toURI())
                .logIn("alice");

        assertRefused(() -> web.redeem(browser), 400, "invalid_grant", "code_verifier");
    }

    @EveryForm
    void neitherCodeNorCookieNorIdTokenPassesAsAnAccessToken(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        String idToken = web.signIn(browser, "alice").text("id_token");
        String code = browser.open(web.url()).answered("code");

        for (String text : List.of(code, browser.cookies.get("jeton_login_" + form.realm()), idToken)) {
            assertThat(List.of(web.app(), app(form, "api"))).noneMatch(caller -> caller.isActive(text));
            assertThat(app(form, "api")
                            .post("introspect", "token_type_hint=refresh_token&token=" + text)
                            .json())
                    .containsEntry("active", false);
            web.app().tokenInfo(text).assertError(401, "invalid_token");
            web.app().refresh(text).assertError(400, "invalid_grant");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://127.0.0.1/cb", "http://127.0.0.1:53211/cb"})
    void nativeAppMayUseAnyLoopbackPort(String uri) {
        WebApp web = new WebApp(app(Form.SERVER, "web"));

        assertThat(browser.open(web.request()
                                .redirectionURI(URI.create(uri))
                                .build()
                                .toURI())
                        .logIn("alice")
                        .destination()
                        .toString())
                .startsWith(uri + "?code=");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "client_id=web&redirect_uri=http://127.0.0.1:53211/other",
                        "client_id=web&redirect_uri=http://localhost:53211/cb",
                "client_id=web&redirect_uri=http://127.0.0.1:1@evil.example/cb",
                        "client_id=web&redirect_uri=http://127.0.0.1.evil.example/cb",
                "client_id=web&redirect_uri=http://127.0.0.1/cb/../cb",
                        "client_id=web&redirect_uri=http://127.0.0.1/cb%23x",
                "client_id=web&redirect_uri=https://app.example:444/callback?keep=1",
                        "client_id=web&redirect_uri=https://app.example/callback",
                "client_id=web&redirect_uri=http://127.0.0.1/cb&redirect_uri=http://127.0.0.1/cb", "client_id=web",
                "client_id=%3Cscript%3E&redirect_uri=http://127.0.0.1/cb", "redirect_uri=http://127.0.0.1/cb"
            })
    void badClientOrRedirectUriGetsAnErrorPageAndNoRedirect(String query) {
        Answer page = browser.open(app(Form.SERVER, "web").uri("authorize?response_type=code&" + query))
                .page();

        assertThat(page.status()).isEqualTo(400);
        assertThat(page.header("Location")).isNull();
        assertThat(page.body()).contains("<h1>This did not work</h1>").doesNotContain("<script>");
    }

    @ParameterizedTest
    @CsvSource({
        "web, scope=read, invalid_request",
        "web, response_type=token, unsupported_response_type",
        "web, response_type=code&scope=admin, invalid_scope",
        "web, response_type=code&scope=read&scope=read, invalid_request",
        "web, response_type=code&resource=relative, invalid_target",
        "web, response_type=code&response_mode=web_message, invalid_request",
        "web, response_type=code&prompt=none+login, invalid_request",
        "web, response_type=code&prompt=none, login_required",
        "web, response_type=code&max_age=-1, invalid_request",
        "web, response_type=code&id_token_hint=a.b.c, invalid_request",
        "web, response_type=code&request=a.b.c, request_not_supported",
        "web, response_type=code&request_uri=http://127.0.0.1/request, request_uri_not_supported",
        "web, response_type=code&code_challenge=aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa&code_challenge_method=plain, invalid_request",
        "spa, response_type=code, invalid_request",
        "strict, response_type=code, invalid_request",
        "no-code, response_type=code, unauthorized_client"
    })
    void anyOtherMistakeIsReportedToTheClient(String client, String query, String error) {
        App app = app(Form.SERVER, client);

        browser.open(app.uri("authorize?state=s&redirect_uri=http://127.0.0.1/cb&client_id=" + client + "&" + query));

        assertThat(Stream.of("error", "state", "iss", "code").map(browser::answered))
                .containsExactly(error, "s", app.base(), null);
    }

    @EveryForm
    void formPostCarriesTheAnswerAndARequestMayBePosted(Form form) {
        WebApp web = new WebApp(app(form, "web"));

        browser.post(
                        web.app().uri("authorize"),
                        web.request()
                                .responseMode(ResponseMode.FORM_POST)
                                .build()
                                .toQueryString())
                .logIn("alice");

        assertThat(browser.formAction()).isEqualTo(WebApp.CALLBACK.toString());
        assertThat(browser.hiddenFields())
                .containsEntry("state", web.state().getValue())
                .containsEntry("iss", web.app().base());
        web.app().send(web.grant(browser.hiddenFields().get("code"))).assertOk();
    }

    @EveryForm
    void resourcesOfTheRequestBoundThoseOfItsTokens(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        App app = web.app();
        Pair tokens = web.redeem(browser.open(web.urlWith("resource=urn:a&resource=urn:b"))
                        .logIn("alice"))
                .tokens();
        String refresh = "grant_type=refresh_token&refresh_token=" + tokens.refresh();

        assertRefused(
                () -> app.post("access_token", refresh + "&resource=urn:c"),
                400,
                "invalid_target",
                "resource_not_granted");
        assertThat(app.introspect(tokens.access()).json()).containsEntry("aud", List.of("urn:a", "urn:b"));
        assertThat(app.introspect(app.post("access_token", refresh + "&resource=urn:b")
                                .tokens()
                                .access())
                        .json())
                .containsEntry("aud", List.of("urn:b"));
    }

    @EveryForm
    void pushedRequestIsUsedOnceAndOnlyByItsClient(Form form) throws Exception {
        WebApp web = new WebApp(app(form, "strict"));
        Answer pushed = Answer.to(new PushedAuthorizationRequest(
                        web.app().uri("par"), web.app().basic(), web.request().build())
                .toHTTPRequest());
        String url = web.app().uri("authorize") + "?request_uri="
                + PushedAuthorizationResponse.parse(pushed.http())
                        .toSuccessResponse()
                        .getRequestURI();
        Browser rival = new Browser(Shared.server()).open(url + "&client_id=strict");

        assertThat(browser.open(url + "&client_id=web").page().body()).contains("invalid_request_uri");
        assertThat(web.redeem(browser.open(url + "&client_id=strict&scope=write")
                                .logIn("alice"))
                        .text("scope"))
                .isEqualTo("openid");
        assertThat(browser.open(url + "&client_id=strict").page().body()).contains("invalid_request_uri");
        assertThat(rival.logIn("bob").answered("error")).isEqualTo("invalid_request_uri");
        web.app()
                .post("par", "response_type=code&redirect_uri=https://evil.example")
                .assertError(400, "invalid_request");
    }
}
