package dev.jeton.system.fapi;

import static dev.jeton.system.fapi.Bank.assertRefused;
import static dev.jeton.system.fapi.Bank.form;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Inbox;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import java.util.Collections;
import java.util.Date;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Backchannel authentication. */
class CibaTest {
    private final Inbox webhook = new Inbox("/webhook");
    private final App app = Bank.app(Form.SERVER, "app");

    @EveryForm
    void userWhoWasAskedApprovesOnceAndTheClientGetsTokensOnce(Form form) {
        App app = Bank.app(form, "asking");
        String id = ask(
                        app,
                        "login_hint",
                        "Alice",
                        "binding_message",
                        "W4 <SCT>",
                        "authorization_details",
                        "[" + Bank.PAYMENT + "]")
                .assertOk()
                .text("auth_req_id");
        Inbox.Received sent = webhook.take();
        assertThat(sent.authorization()).isEqualTo("Bearer " + Realms.SECRET);
        assertThat(sent.json())
                .containsEntry("user", "alice")
                .containsEntry("email", "alice@bank.example")
                .containsEntry("binding_message", "W4 <SCT>");
        poll(app, id).assertError(400, "authorization_pending");

        assertThat(Bank.browser()
                        .open(sent.json().get("link"))
                        .logIn("bob")
                        .page()
                        .body())
                .contains("for another account");
        Browser browser = Bank.browser().open(sent.json().get("link")).logIn("alice");
        assertThat(browser.page().body()).contains("W4 &lt;SCT&gt;", "12.50");
        assertThat(browser.allow().title()).startsWith("Request allowed");

        poll(Bank.app(form, "app"), id).assertError(400, "invalid_grant");
        Answer tokens = poll(app, id).assertOk();
        assertThat(Bank.verified(app, tokens.text("id_token")))
                .containsEntry("sub", "(usr!alice)")
                .doesNotContainKey("sid");
        assertThat(Bank.introspect(form, tokens.text("access_token"))).containsKey("authorization_details");
        assertThat(browser.open(sent.json().get("link")).page().body()).contains("has been answered");
        poll(app, id).assertError(400, "invalid_grant");
        assertThat(app.isActive(tokens.text("access_token")))
                .as("after a replay")
                .isFalse();
    }

    @Test
    void clientIsPingedOfADenialEvenThoughItSkipsConsent() {
        Inbox pings = new Inbox("/ping");
        App pinged = Bank.app(Form.SERVER, "pinged");
        String hint = pinged.tryLogIn("bob", Realms.PASSWORD, "openid").text("id_token");
        ask(pinged, "id_token_hint", hint).assertError(400, "invalid_request");
        String id = ask(pinged, "id_token_hint", hint, "client_notification_token", "a+b=")
                .assertOk()
                .text("auth_req_id");

        Bank.browser().open(webhook.take().json().get("link")).logIn("bob").submit("decision", "deny");

        assertThat(pings.take()).isEqualTo(new Inbox.Received("Bearer a+b=", Map.of("auth_req_id", id)));
        poll(pinged, id).assertError(400, "access_denied");
        assertRefused(ask(app, "id_token_hint", hint), 400, "invalid_request", "id_token_hint");
    }

    @ParameterizedTest
    @CsvSource({
        "scope=openid, invalid_request",
        "scope=openid&login_hint=alice&id_token_hint=x, invalid_request",
        "scope=openid&login_hint_token=x, invalid_request",
        "scope=openid&login_hint=nobody, unknown_user_id",
        "scope=read&login_hint=alice, invalid_scope",
        "scope=openid&login_hint=alice&binding_message=a%E2%80%AEb, invalid_binding_message",
        "scope=openid&login_hint=alice&requested_expiry=0, invalid_request",
        "scope=openid&request=x, invalid_request"
    })
    void flawedRequestReachesNoUser(String form, String error) {
        int calls = Collections.frequency(Stub.REQUESTED, "/webhook");

        assertThat(app.post("bc-authorize", form).assertError(400, error).json())
                .containsOnlyKeys("error", "error_description");

        assertThat(Collections.frequency(Stub.REQUESTED, "/webhook")).isEqualTo(calls);
    }

    @Test
    void signedRequestCountsOnce() {
        App always = Bank.app(Form.SERVER, "always-signing");
        String signed = form(
                "request",
                Signer.KNOWN
                        .sign(Signer.claims(always.id(), null, always.base(), 0)
                                .notBeforeTime(new Date())
                                .claim("scope", "openid")
                                .claim("login_hint", "bob")
                                .claim("requested_expiry", 30))
                        .serialize());

        assertRefused(ask(always, "login_hint", "bob"), 400, "invalid_request", "request_unsigned");
        assertThat(always.post("bc-authorize", signed).assertOk().json()).containsEntry("expires_in", 30L);
        assertRefused(always.post("bc-authorize", signed), 400, "invalid_request", "request_object_replayed");
    }

    @Test
    void requestExpiresForBothSides() {
        String id = ask(app, "login_hint", "bob", "requested_expiry", 1).text("auth_req_id");

        await().until(() -> poll(app, id).text("error").equals("expired_token"));

        assertThat(Bank.browser().open(webhook.take().json().get("link")).page().body())
                .contains("has expired");
    }

    @Test
    void failingWebhookIs503AndNoUserIsFlooded() {
        App limited = new App(Bank.server(), "mixed", "app");
        webhook.status = 500;
        ask(limited, "login_hint", "bob").assertError(503, "temporarily_unavailable");
        assertThat(Bank.browser().open(webhook.take().json().get("link")).page().body())
                .contains("has expired");
        await().untilAsserted(() -> assertThat(Bank.server().process().output())
                .contains("it answered 500")
                .doesNotContain("in-the-url"));
        webhook.status = 202;
        ask(limited, "login_hint", "bob").assertOk();

        assertRefused(ask(limited, "login_hint", "BOB"), 429, "slow_down", "backchannel_quota");
        ask(limited, "login_hint", "alice").assertOk();
    }

    private static Answer ask(App app, Object... parameters) {
        return app.post("bc-authorize", "scope=openid&" + form(parameters));
    }

    private static Answer poll(App app, String id) {
        return app.post("access_token", form("grant_type", "urn:openid:params:grant-type:ciba", "auth_req_id", id));
    }
}
