package dev.jeton.system.reach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.validators.LogoutTokenValidator;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.WebApp;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackchannelLogoutTest {
    private final Browser browser = new Browser(Reach.server());

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void logoutReachesEveryAppOfThatLoginAndNoOtherLogin(String realm) throws Exception {
        LoggedOutApp mail = LoggedOutApp.create(Reach.admin(realm), "");
        LoggedOutApp shop = LoggedOutApp.create(
                Reach.admin(realm), ",\"subjectType\":\"pairwise\",\"tokenStorage\":\"server-side\"");
        String atMail = mail.signIn(browser, "alice");
        String atShop = shop.signIn(browser, "alice");
        mail.signIn(new Browser(Reach.server()), "alice");

        mail.logOut(browser, atMail);

        LogoutTokenValidator validator = new LogoutTokenValidator(
                new Issuer(shop.app().base()),
                new ClientID(shop.app().id()),
                JWSAlgorithm.RS256,
                shop.app().uri("connect/jwk_uri").toURL());
        String token = shop.awaitLogoutOf(atShop);
        assertThat(validator.validate(SignedJWT.parse(token)).getSubject().getValue())
                .isEqualTo(Reach.claim(atShop, "sub"));
        assertThat(SignedJWT.parse(token).getHeader().getType()).hasToString("logout+jwt");
        assertThat(Reach.claim(mail.awaitLogoutOf(atMail), "sub")).isEqualTo("(usr!alice)");
        assertThat(mail.inbox().claims("sid")).containsOnly(Reach.claim(atMail, "sid"));
        assertThat(browser.open(mail.app().uri("connect/endSession") + "?id_token_hint=" + token)
                        .page()
                        .status())
                .as("it is no ID token")
                .isEqualTo(400);
    }

    @ParameterizedTest
    @ValueSource(strings = {"subject", "clientId", "grantId", "all"})
    void administratorsRevocationSignsTheAppOut(String by) {
        AdminApi admin = Reach.admin("doomed");
        LoggedOutApp app = LoggedOutApp.create(admin, "");
        String idToken = app.signIn(browser, "bob");
        Map<String, Object> targets = Map.of(
                "subject",
                "bob",
                "clientId",
                app.app().id(),
                "grantId",
                Reach.claim(idToken, "authGrantId"),
                "all",
                true);

        admin.revoke(JSONObjectUtils.toJSONString(Map.of(by, targets.get(by)))).assertOk();

        assertThat(Reach.claim(app.awaitLogoutOf(idToken), "sub")).isEqualTo("(usr!bob)");
    }

    @Test
    void signingInAgainSignsNoAppOutButTheNextLogoutReachesAll() {
        LoggedOutApp app = LoggedOutApp.create(Reach.admin("server"), "");
        String first = app.signIn(browser, "alice");
        WebApp other = new WebApp(Reach.app("server", "app"));
        String second = other.redeem(browser.open(other.urlWith("prompt=login")).logIn("alice"))
                .text("id_token");
        Browser witness = new Browser(Reach.server());
        String later = app.signIn(witness, "alice");
        app.logOut(witness, later);
        app.awaitLogoutOf(later);
        assertThat(app.inbox().claims("sid")).doesNotContain(Reach.claim(first, "sid"));

        app.logOut(browser, second);

        app.awaitLogoutOf(first);
    }

    @Test
    void appsServerEndsTheLoginThatHasReplacedItsOwn() {
        LoggedOutApp app = LoggedOutApp.create(Reach.admin("server"), "");
        String idToken = app.signIn(browser, "alice");
        WebApp other = new WebApp(Reach.app("server", "app"));
        browser.open(other.urlWith("prompt=login")).logIn("alice");

        app.logOut(new Browser(Reach.server()), idToken);

        app.awaitLogoutOf(idToken);
        assertThat(browser.open(other.url()).title()).isEqualTo("Sign in");
    }

    @Test
    void codeFromBeforeALogoutBeginsNoSessionButOneFromBeforeANewLoginDoes() {
        LoggedOutApp app = LoggedOutApp.create(Reach.admin("server"), "");
        WebApp web = new WebApp(app.app());
        String beforeLogin = browser.open(web.url()).logIn("alice").answered("code");
        String beforeBoth = browser.open(web.url()).answered("code");
        WebApp other = new WebApp(Reach.app("server", "app"));
        String idToken = other.redeem(
                        browser.open(other.urlWith("prompt=login")).logIn("alice"))
                .text("id_token");
        String beforeLogout = browser.open(web.url()).answered("code");

        app.app().send(web.grant(beforeLogin)).assertOk();
        app.logOut(browser, idToken);

        List.of(beforeLogout, beforeBoth)
                .forEach(code -> app.app().send(web.grant(code)).assertError(400, "invalid_grant"));
    }

    @Test
    void grantStaysOnRecordAfterItsTokensHaveExpired() {
        AdminApi admin = Reach.admin("server");
        LoggedOutApp app = LoggedOutApp.create(admin, ",\"accessTokenLifetime\":\"1s\"");
        String idToken = app.signIn(browser, "alice");

        String expires =
                admin.get("/grants/" + Reach.claim(idToken, "authGrantId")).text("expires");

        assertThat(Instant.parse(expires))
                .as("as long as the login")
                .isAfter(Instant.now().plus(Duration.ofHours(7)));
    }

    @Test
    void whatWaitsOrHasFailedIsShownAndTheFormerIsSentAgain() {
        AdminApi admin = Reach.admin("server");
        LoggedOutApp down = LoggedOutApp.create(admin, "");
        LoggedOutApp refusing = LoggedOutApp.create(admin, "");
        down.inbox().status = 503;
        refusing.inbox().status = 400;
        String idToken = down.signIn(browser, "alice");
        refusing.signIn(browser, "alice");

        down.logOut(browser, idToken);

        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            assertThat(Reach.deliveriesTo(admin, down.app()))
                    .containsEntry("waiting", 1L)
                    .containsEntry("lastError", "It answered 503.");
            assertThat(Reach.deliveriesTo(admin, refusing.app()).toString())
                    .contains("waiting=0", "subject=alice", "It answered 400.");
        });
        assertThat(Reach.server().metric("jeton_deliveries_waiting")).isPositive();
        assertThat(Reach.server().metric("jeton_deliveries_failed")).isPositive();
        down.inbox().status = 200;
        down.awaitLogoutOf(idToken);
        await().until(() -> Reach.deliveriesTo(admin, down.app()).isEmpty());
        assertThat(refusing.inbox().attempts).hasValue(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://app.example/out", "https://app.example/out#x", "https://me@app.example/out", "out"})
    void unusableUriIsRefused(String uri) {
        Answer answer = Reach.admin("server")
                .send("post", "/clients", "{\"clientId\":\"never\",\"backchannelLogoutUri\":\"" + uri + "\"}");

        assertThat(answer.assertStatus(400).body()).contains("backchannelLogoutUri");
    }
}
