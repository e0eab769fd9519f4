package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.WebApp;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class LoginTest {
    private final Browser browser = new Browser(Shared.server());

    @EveryForm
    void loginIsRememberedUnlessTheClientAsksForAFreshOne(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        String hint = "id_token_hint=" + web.signIn(browser, "alice").text("id_token");
        String bobsHint = "id_token_hint="
                + web.signIn(new Browser(Shared.server()), "bob").text("id_token");

        for (String query : List.of("prompt=none", "max_age=1000", "prompt=none&" + hint)) {
            web.redeem(browser.open(web.urlWith(query))).assertOk();
        }
        assertThat(browser.open(web.urlWith("prompt=none&" + bobsHint)).answered("error"))
                .isEqualTo("login_required");
        assertThat(browser.open(web.urlWith(bobsHint)).logIn("alice").answered("error"))
                .isEqualTo("login_required");
        for (String query : List.of("prompt=login", "max_age=0")) {
            web.redeem(browser.open(web.urlWith(query)).logIn("alice")).assertOk();
        }
    }

    @Test
    void freshLoginCannotBeSkippedByResumingTheFlow() {
        WebApp web = new WebApp(app(Form.SERVER, "web"));
        web.signIn(browser, "alice");
        String flow = browser.open(web.urlWith("prompt=login")).hiddenFields().get("flow");

        assertThat(browser.post(web.app().uri("continue"), "decision=allow&flow=" + flow)
                        .title())
                .isEqualTo("Sign in");
    }

    @EveryForm
    void consentIsRememberedForItsScopesOnAnyBrowser(Form form) {
        WebApp web = new WebApp(app(form, "partner"));

        assertThat(browser.open(web.url("read"))
                        .logIn("bob")
                        .submit("decision", "deny")
                        .answered("error"))
                .isEqualTo("access_denied");
        assertThat(browser.open(web.url("read") + "&prompt=none").answered("error"))
                .isEqualTo("consent_required");
        web.redeem(browser.open(web.url("read")).allow()).assertOk();
        web.redeem(browser.open(web.url("write")).allow()).assertOk();

        web.signIn(new Browser(Shared.server()), "bob", "read", "write");
        assertThat(browser.open(web.urlWith("prompt=consent")).title()).startsWith("Allow");
        assertThat(new Browser(Shared.server())
                        .open(web.url("read"))
                        .logIn("guesser")
                        .title())
                .startsWith("Allow");
    }

    @Test
    void formFromAnotherBrowserOrByGetIsWorthless() {
        WebApp web = new WebApp(app(Form.SERVER, "partner"));
        Browser attacker = new Browser(Shared.server());
        String loginFlow = attacker.open(web.url()).hiddenFields().get("flow");
        String consentFlow = attacker.logIn("bob")
                .open(web.urlWith("prompt=consent"))
                .hiddenFields()
                .get("flow");
        String ownFlow = browser.open(web.urlWith("prompt=consent"))
                .logIn("alice")
                .hiddenFields()
                .get("flow");

        assertThat(browser.open(web.app().uri("continue?decision=allow&flow=" + ownFlow))
                        .title())
                .startsWith("Allow");
        assertThat(browser.post(web.app().uri("continue"), "decision=allow&flow=" + consentFlow)
                        .page()
                        .body())
                .contains("another browser");
        assertThat(browser.post(web.app().uri("login"), "username=bob&password=x&flow=" + loginFlow)
                        .page()
                        .body())
                .contains("another browser");
        assertThat(browser.post(web.app().uri("login"), "flow=x" + loginFlow)
                        .page()
                        .status())
                .isEqualTo(400);
    }

    @Test
    void pagesCannotBeFramedAndKeepTextAsText() {
        browser.open(new WebApp(app(Form.SERVER, "partner")).urlWith("login_hint=%22%3E%3Cimg%20src=x%3E"));

        assertThat(browser.page().header("Content-Security-Policy"))
                .contains("default-src 'none'", "frame-ancestors 'none'");
        assertThat(browser.page().body())
                .contains("Partner &lt;b&gt;&amp; Co", "&#34;>&lt;img")
                .doesNotContain("<img", "<b>");
        assertThat(browser.submit("username", "\"><img>", "password", "wrong")
                        .page()
                        .body())
                .contains("The username or password is wrong.")
                .doesNotContain("<img");
        assertThat(browser.logIn("alice").title()).doesNotContain("<b>");
    }

    @EveryForm
    void logoutEndsTheLoginEvenForWhoeverKeptItsCookie(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        String logout = web.app().uri("connect/endSession?id_token_hint=")
                + web.signIn(browser, "alice").text("id_token");
        Browser thief = new Browser(Shared.server());
        thief.cookies.putAll(browser.cookies);

        assertThat(browser.open(logout + "&post_logout_redirect_uri=https://evil.example")
                        .page()
                        .status())
                .isEqualTo(400);
        assertThat(thief.open(web.url()).answered("code")).isNotNull();
        assertThat(browser.open(logout + "&post_logout_redirect_uri=https://app.example/bye&state=s")
                        .destination())
                .hasToString("https://app.example/bye?state=s");

        assertThat(thief.open(web.url()).title()).isEqualTo("Sign in");
    }

    @Test
    void logoutWithoutAHintAsksFirst() {
        WebApp web = new WebApp(app(Form.SERVER, "web"));
        web.signIn(browser, "alice");

        assertThat(browser.open(web.app().uri("connect/endSession")).title()).isEqualTo("Sign out?");
        assertThat(browser.open(web.url()).answered("code")).isNotNull();
        assertThat(browser.post(web.app().uri("connect/endSession"), "")
                        .submit("decision", "allow")
                        .title())
                .isEqualTo("You are signed out");
        assertThat(browser.open(web.url()).title()).isEqualTo("Sign in");
    }

    @EveryForm
    void userInfoAndIdTokenInfoRefuseWhatIsRevokedOrNotTheirs(Form form) {
        WebApp web = new WebApp(app(form, "web"));
        App app = web.app();
        Answer tokens = web.signIn(browser, "alice", "profile");
        Supplier<Answer> userInfo =
                () -> app.post("userinfo", "access_token=" + tokens.tokens().access());
        String idToken = "id_token=" + tokens.text("id_token");
        String withoutOpenId = app(form, "app").logIn("alice").access();

        assertThat(userInfo.get().json())
                .containsEntry("name", "Alice <Example>")
                .doesNotContainKey("email");
        assertThat(app.post("idtokeninfo", idToken + "&claims=sub," + "+".repeat(15_000) + "aud")
                        .json())
                .isEqualTo(Map.of("sub", "(usr!alice)", "aud", "web"));
        assertRefused(() -> app(form, "partner").post("idtokeninfo", idToken), 400, "invalid_request", "wrong_client");
        assertRefused(
                () -> app.post("idtokeninfo", "id_token=" + tokens.tokens().access()),
                400,
                "invalid_request",
                "unknown");
        assertRefused(
                () -> app.post("userinfo", "access_token=" + withoutOpenId),
                403,
                "insufficient_scope",
                "scope_missing");
        app.revoke(tokens.tokens().refresh()).assertOk();
        assertRefused(userInfo, 401, "invalid_token", "grant_revoked");
        assertRefused(() -> app.post("idtokeninfo", idToken), 400, "invalid_request", "grant_revoked");
    }

    @Test
    void anonymousVisitsStoreNothing() {
        WebApp web = new WebApp(app(Form.SERVER, "spa"));
        app(Form.SERVER, "app").token();
        long before = lastCommand();

        browser.open(web.url()).submit("username", "nobody-at-all", "password", "wrong");
        browser.open(web.app().uri("device/user?user_code=BCDF-GHJK"));
        assertThat(web.app().post("par", web.request().build().toQueryString()).status())
                .isEqualTo(201);
        web.app().sendWithProof(web.grant("A".repeat(27)), Signer.create()).assertError(400, "invalid_grant");

        assertThat(lastCommand()).isEqualTo(before);
    }

    private static long lastCommand() {
        return Shared.kafka().read("jeton.log").stream()
                .filter(record -> !isTick(record.value()))
                .mapToLong(ConsumerRecord::offset)
                .max()
                .orElse(0);
    }

    private static boolean isTick(byte[] value) {
        try {
            return value != null && LogRecord.parseFrom(value).hasTick();
        } catch (InvalidProtocolBufferException writtenByAnotherTest) {
            return false;
        }
    }
}
