package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.ResourceOwnerPasswordCredentialsGrant;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.WebApp;
import java.net.URLEncoder;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A client gets no more than its user approved, and a token works only where it was meant to. */
class ApprovalTest {
    private static final String ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";

    private final Browser browser = new Browser(Shared.server());

    @EveryForm
    void resourceThatTheUserNeverSawCannotBeAddedLater(Form form) {
        WebApp web = new WebApp(app(form, "careful"));
        App app = web.app();
        String redeem = redemption(
                web, browser.open(web.urlWith("prompt=consent")).logIn("alice").allow());

        assertRefused(
                () -> app.post("access_token", redeem + "&resource=orders-api"),
                400,
                "invalid_target",
                "resource_not_granted");
        String refresh = "grant_type=refresh_token&refresh_token="
                + app.post("access_token", redeem).tokens().refresh();
        for (String widening : List.of("&resource=orders-api", "&resource=careful&resource=urn:a")) {
            assertRefused(
                    () -> app.post("access_token", refresh + widening), 400, "invalid_target", "resource_not_granted");
        }
        Pair refreshed =
                app.post("access_token", refresh + "&audience=orders-api").tokens();
        assertThat(app.introspect(refreshed.access()).json()).containsEntry("aud", "careful");
        String next = "grant_type=refresh_token&refresh_token=" + refreshed.refresh();
        app.post("access_token", next + "&resource=orders-api").assertError(400, "invalid_target");
    }

    @EveryForm
    void deviceCannotAddAResourceEither(Form form) {
        App tv = app(form, "careful");
        Answer started = tv.post("device/code", "scope=read");
        browser.open(started.text("verification_uri_complete")).logIn("alice").allow();

        tv.post(
                        "access_token",
                        "grant_type=urn:ietf:params:oauth:grant-type:device_code&resource=urn:a&device_code="
                                + started.text("device_code"))
                .assertError(400, "invalid_target");
    }

    @EveryForm
    void clientThatNeedsNoConsentMayChooseItsResourceLater(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        String redeem = redemption(web, browser.open(web.url()).logIn("alice"));

        assertThat(web.app()
                        .introspect(web.app()
                                .post("access_token", redeem + "&resource=urn:a")
                                .tokens()
                                .access())
                        .json())
                .containsEntry("aud", List.of("urn:a"));
    }

    @EveryForm
    void consentHoldsForEachScopeAtEachResource(Form form) {
        WebApp web = new WebApp(app(form, "careful"));
        browser.open(web.url("read") + "&resource=https://a.example")
                .logIn("bob")
                .allow();
        browser.open(web.url("write") + "&resource=https://b.example").allow();
        BiFunction<String, String, String> error =
                (scope, resources) -> browser.open(web.url(scope) + "&prompt=none&resource=" + resources)
                        .answered("error");

        assertThat(error.apply("write", "https://a.example")).isEqualTo("consent_required");
        assertThat(error.apply("read", "https://a.example&resource=https://b.example"))
                .isEqualTo("consent_required");
        assertThat(error.apply("read", "HTTPS://A.example:443/")).isNull();
        assertThat(error.apply("write", "https://b.example")).isNull();
        assertThat(error.apply("write", "")).as("for no API in particular").isEqualTo("consent_required");
        assertThat(error.apply("openid", "")).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://a.example/\u202emoc.knab",
                "urn:a\u200b",
                "urn:a\u2066",
                "urn:a\u2028",
                "wss://bank.example@evil.example"
            })
    void resourceThatWouldReadAsAnotherIsRefused(String resource) {
        assertThat(browser.open(new WebApp(app(Form.SERVER, "careful"))
                                .urlWith("resource=" + URLEncoder.encode(resource, UTF_8)))
                        .answered("error"))
                .isEqualTo("invalid_target");
    }

    @Test
    void consentPageShowsLookalikeLettersAndTurnedNamesForWhatTheyAre() {
        browser.open(new WebApp(app(Form.SERVER, "careful")).urlWith("resource=https://b%D0%B0nk.example"))
                .logIn("zoë\u202e");

        assertThat(browser.page().body())
                .contains("https://b%D0%B0nk.example", "zoë\ufffd")
                .doesNotContain("\u202e");
    }

    @EveryForm
    void tokenForAnotherApiIsNoKeyToTheAdminApi(Form form) {
        App ops = app(form, "ops");
        Function<String, Answer> withResource = resource -> new AdminApi(
                        Shared.server(),
                        form.realm(),
                        ops.post("access_token", "grant_type=client_credentials&resource=" + resource)
                                .tokens()
                                .access())
                .get("/keys");

        assertRefused(() -> withResource.apply("orders-api"), 401, "invalid_token", "other_audience");
        withResource.apply(ops.base()).assertOk();
    }

    @EveryForm
    void tokenIsExchangedOnlyByAClientThatItNames(Form form) {
        Function<String, String> exchangeOfTokenFor = resource -> exchange(app(form, "app")
                .post(
                        "access_token",
                        "grant_type=password&username=alice&password=" + URLEncoder.encode(Realms.PASSWORD, UTF_8)
                                + "&resource=" + resource)
                .tokens()
                .access());
        String forOrders = exchangeOfTokenFor.apply("https://orders.example/");

        assertRefused(
                () -> app(form, "impersonator").post("access_token", forOrders),
                400,
                "invalid_request",
                "subject_audience");
        app(form, "orders").post("access_token", forOrders).assertOk();
        app(form, "impersonator")
                .post("access_token", exchangeOfTokenFor.apply("impersonator"))
                .assertOk();
    }

    @EveryForm
    void boundTokenBecomesABearerTokenOnlyWhereThePolicySaysSo(Form form) {
        App service = app(form, "impersonator");
        String exchange = exchange(app(form, "app")
                .sendWithProof(
                        new ResourceOwnerPasswordCredentialsGrant("alice", new Secret(Realms.PASSWORD)),
                        Signer.create())
                .tokens()
                .access());
        HTTPRequest withOwnKey = service.form("access_token", exchange);
        withOwnKey.setHeader("DPoP", Signer.create().proof("POST", service.uri("access_token"), null));

        assertRefused(() -> service.post("access_token", exchange), 400, "invalid_request", "subject_bound");
        assertThat(Answer.to(withOwnKey).text("token_type")).isEqualTo("DPoP");
        assertThat(app(form, "orders").post("access_token", exchange).text("token_type"))
                .isEqualTo("Bearer");
    }

    private static String exchange(String subject) {
        return "grant_type=urn:ietf:params:oauth:grant-type:token-exchange&subject_token_type=" + ACCESS_TOKEN
                + "&subject_token=" + subject;
    }

    private static String redemption(WebApp web, Browser returned) {
        return URLUtils.serializeParameters(web.grant(returned.answered("code")).toParameters());
    }
}
