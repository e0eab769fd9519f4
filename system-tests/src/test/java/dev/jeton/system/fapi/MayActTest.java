package dev.jeton.system.fapi;

import static dev.jeton.system.fapi.Bank.assertRefused;
import static dev.jeton.system.fapi.Bank.form;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.crypto.ECDHDecrypter;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Signer;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Token exchange with {@code may_act}, and with ID tokens. */
class MayActTest {
    private static final String TYPES = "urn:ietf:params:oauth:token-type:";

    @EveryForm
    void mayActAloneDecidesWhoExchangesAToken(Form form) {
        App agent = Bank.app(form, "agent");
        Answer tokens = Bank.app(form, "delegating").tryLogIn("alice", Realms.PASSWORD, "openid", "read");
        String exchange = exchange(tokens.text("access_token"), "access_token");
        Function<String, String> as =
                actor -> "&" + form("actor_token", actor, "actor_token_type", TYPES + "access_token");

        assertThat(Bank.introspect(form, tokens.text("access_token")))
                .containsEntry("may_act", Map.of("client_id", "agent", "sub", "(age!agent)"));
        assertThat(Bank.introspect(
                        form,
                        agent.post("access_token", exchange + as.apply(agent.token()))
                                .tokens()
                                .access()))
                .containsEntry("act", Map.of("sub", "(age!agent)"))
                .doesNotContainKey("may_act");
        String user = agent.post("access_token", exchange(tokens.text("id_token"), "id_token"))
                .tokens()
                .access();
        assertRefused(agent.post("access_token", exchange + as.apply(user)), 400, "invalid_request", "may_act");
        assertRefused(Bank.app(form, "other-agent").post("access_token", exchange), 400, "invalid_request", "may_act");
    }

    @EveryForm
    void idTokenIsExchangedBothWaysUntilItsGrantEnds(Form form) {
        App agent = Bank.app(form, "agent");
        App app = Bank.app(form, "standard");
        Answer tokens = app.tryLogIn("alice", Realms.PASSWORD, "openid", "read");
        String fromIdToken = exchange(tokens.text("id_token"), "id_token");
        Answer issued = agent.post(
                        "access_token",
                        exchange(tokens.text("access_token"), "access_token") + "&requested_token_type=" + TYPES
                                + "id_token")
                .assertOk();

        assertThat(issued.json())
                .containsEntry("issued_token_type", TYPES + "id_token")
                .containsEntry("token_type", "N_A");
        assertThat(Bank.verified(agent, issued.text("access_token")))
                .containsEntry("aud", "agent")
                .containsEntry("sub", "(usr!alice)");
        assertThat(agent.isActive(issued.text("access_token"))).isFalse();
        assertThat(Bank.introspect(
                        form, agent.post("access_token", fromIdToken).tokens().access()))
                .containsEntry("sub", "(usr!alice)")
                .containsEntry("scope", "read");
        agent.post("access_token", fromIdToken + "&scope=openid").assertError(400, "invalid_scope");
        assertRefused(
                Bank.app(form, "other-agent").post("access_token", fromIdToken), 400, "invalid_request", "token_type");
        assertRefused(
                agent.post(
                        "access_token",
                        exchange(
                                Bank.app(form, "app")
                                        .tryLogIn("alice", Realms.PASSWORD, "openid")
                                        .text("id_token"),
                                "id_token")),
                400,
                "invalid_request",
                "subject_not_allowed");

        app.revoke(tokens.text("refresh_token")).assertOk();
        agent.post("access_token", fromIdToken).assertError(400, "invalid_request");
    }

    @Test
    void pairwiseClientFindsNoNameInAnActAndItsExchangedIdTokenIsEncrypted() throws Exception {
        App agent = Bank.app(Form.SERVER, "pairwise-agent");
        String own = agent.logIn("alice", "openid").access();
        String exchange = exchange(own, "access_token") + "&"
                + form("actor_token", own, "actor_token_type", TYPES + "access_token");
        JWEObject idToken =
                JWEObject.parse(agent.post("access_token", exchange + "&requested_token_type=" + TYPES + "id_token")
                        .text("access_token"));
        idToken.decrypt(new ECDHDecrypter(Signer.KNOWN.key()));

        assertThat(List.of(
                        Bank.verified(agent, idToken.getPayload().toString()),
                        agent.introspect(agent.post("access_token", exchange)
                                        .tokens()
                                        .access())
                                .json()))
                .allSatisfy(claims ->
                        assertThat(claims.toString()).contains("act={sub=").doesNotContain("alice"));
    }

    static String exchange(String token, String type) {
        return form(
                "grant_type",
                "urn:ietf:params:oauth:grant-type:token-exchange",
                "subject_token",
                token,
                "subject_token_type",
                TYPES + type);
    }
}
