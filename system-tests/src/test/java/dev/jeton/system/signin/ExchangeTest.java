package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.id.Audience;
import com.nimbusds.oauth2.sdk.token.TokenTypeURI;
import com.nimbusds.oauth2.sdk.token.TypelessToken;
import com.nimbusds.oauth2.sdk.tokenexchange.TokenExchangeGrant;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Shared;
import java.util.List;
import java.util.Map;

class ExchangeTest {
    @EveryForm
    void impersonationNeverWidensScopeOrLifetime(Form form) {
        App service = app(form, "impersonator");
        String subject = app(form, "app").logIn("alice", "read").access();

        Answer answer = service.send(exchange(subject, null, "orders"));

        assertThat(answer.json())
                .containsEntry("issued_token_type", TokenTypeURI.ACCESS_TOKEN.toString())
                .doesNotContainKey("refresh_token");
        assertThat(service.introspect(answer.tokens().access()).json())
                .containsAllEntriesOf(Map.of(
                        "sub", "(usr!alice)", "client_id", "impersonator", "scope", "read", "aud", List.of("orders")))
                .containsEntry(
                        "exp", app(form, "app").introspect(subject).json().get("exp"))
                .doesNotContainKey("act");
        assertRefused(
                () -> service.send(exchange(subject, null), "read", "write"),
                400,
                "invalid_scope",
                "scope_not_allowed");
        assertRefused(
                () -> service.send(exchange(subject, null, "payroll")), 400, "invalid_target", "audience_not_listed");
    }

    @EveryForm
    void delegationNamesEveryActor(Form form) {
        App service = app(form, "delegate");
        String subject = app(form, "app").logIn("alice").access();

        String once = service.send(exchange(subject, service.token())).tokens().access();
        String twice = service.send(exchange(once, service.token())).tokens().access();

        assertThat(service.introspect(twice).json())
                .containsEntry("act", Map.of("sub", "(age!delegate)", "act", Map.of("sub", "(age!delegate)")));
        assertRefused(() -> service.send(exchange(subject, null)), 400, "invalid_request", "exchange_not_allowed");
        String othersToken = app(form, "app").token();
        assertRefused(() -> service.send(exchange(subject, othersToken)), 400, "invalid_request", "actor_not_own");
    }

    @EveryForm
    void onlyActiveUserTokensOfListedClientsCanBeExchanged(Form form) {
        App service = app(form, "impersonator");
        App app = app(form, "app");
        Pair revoked = app.logIn("alice");
        app.revoke(revoked.access()).assertOk();

        Map.of(
                        revoked.access(), "token_revoked",
                        app.logIn("alice").refresh(), "wrong_kind",
                        app.token(), "subject_not_allowed",
                        app(form, "other").logIn("alice").access(), "subject_not_allowed",
                        new App(Shared.server(), "standard", "app")
                                        .logIn("alice")
                                        .access(),
                                "wrong_kind")
                .forEach((token, reason) ->
                        assertRefused(() -> service.send(exchange(token, null)), 400, "invalid_request", reason));
    }

    private static TokenExchangeGrant exchange(String subject, String actor, String... audiences) {
        return new TokenExchangeGrant(
                new TypelessToken(subject),
                TokenTypeURI.ACCESS_TOKEN,
                actor == null ? null : new TypelessToken(actor),
                actor == null ? null : TokenTypeURI.ACCESS_TOKEN,
                null,
                Audience.create(audiences));
    }
}
