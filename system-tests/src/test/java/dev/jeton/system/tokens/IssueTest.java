package dev.jeton.system.tokens;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Realms;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IssueTest {
    @EveryForm
    void clientGetsATokenWithItsDefaultScopeAndNoRefreshToken(Form form) {
        Answer answer = app(form, "app").send(new ClientCredentialsGrant()).assertOk();

        assertThat(answer.json())
                .containsOnlyKeys("access_token", "scope", "token_type", "expires_in")
                .containsEntry("scope", "read")
                .containsEntry("token_type", "Bearer")
                .containsEntry("expires_in", 3600L);
        assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
        assertThat(answer.text("access_token"))
                .matches(
                        switch (form) {
                            case SERVER -> "[\\w-]{27}";
                            case SIGNED -> "[\\w-]+\\.[\\w-]+\\.[\\w-]+";
                            case ENCRYPTED -> "[\\w-]+\\.\\.[\\w-]+\\.[\\w-]+\\.[\\w-]+";
                        });
    }

    @Test
    void clientCanOverrideItsRealmsStorage() {
        App app = app(Form.SIGNED, "by-reference");
        String token = app.token();

        assertThat(token).hasSize(27);
        assertThat(app.isActive(token)).isTrue();
    }

    @EveryForm
    void scopeOutsideTheClientsIsRefused(Form form) {
        assertRefused(
                () -> app(form, "app").send(new ClientCredentialsGrant(), "read", "admin"),
                400,
                "invalid_scope",
                "scope_not_allowed");
    }

    @EveryForm
    void repeatedResourceIsInTheAudienceButAnyOtherRepeatIsRefused(Form form) {
        App app = app(form, "app");
        String token = app.post(
                        "access_token", "grant_type=client_credentials&resource=https://a.example&resource=urn:b")
                .tokens()
                .access();

        assertThat(app.introspect(token).json()).containsEntry("aud", List.of("https://a.example", "urn:b"));
        assertRefused(
                () -> app.post("access_token", "grant_type=client_credentials&grant_type=client_credentials"),
                400,
                "invalid_request",
                "repeated_parameter");
    }

    @ParameterizedTest
    @CsvSource({
        "app, relative/path, malformed_resource",
        "app, https://a.example%23part, malformed_resource",
        "narrow, https://a.example, resource_not_listed"
    })
    void unacceptableResourceIsRefused(String client, String resource, String reason) {
        assertRefused(
                () -> app(Form.SERVER, client)
                        .post("access_token", "grant_type=client_credentials&resource=" + resource),
                400,
                "invalid_target",
                reason);
    }

    @ParameterizedTest
    @CsvSource({
        "app, scope=read, invalid_request, missing_parameter",
        "app, grant_type=, invalid_request, missing_parameter",
        "app, grant_type=implicit, unsupported_grant_type, unknown_grant_type",
        "machine, grant_type=password&username=alice&password=x, unauthorized_client, grant_type_not_listed",
        "app, grant_type=password&username=alice, invalid_request, missing_parameter",
        "app, grant_type=password&username=bob&password=wrong, invalid_grant, wrong_password",
        "app, grant_type=password&username=nobody&password=wrong, invalid_grant, unknown_user"
    })
    void wrongGrantIsRefused(String client, String form, String error, String reason) {
        assertRefused(() -> app(Form.SERVER, client).post("access_token", form), 400, error, reason);
    }

    @Test
    void userWhosePasswordIsInTheFileCanLogIn() {
        App app = app(Form.SERVER, "app");

        assertThat(app.introspect(app.logIn("literal").access()).json()).containsEntry("sub", "(usr!literal)");
    }

    @Test
    void guessingIsThrottledEvenWhenTheGuessIsRight() {
        App app = app(Form.SERVER, "app");

        // Guesses until the wait is long, so that it cannot pass before the last attempt.
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(30))
                .until(() -> "2".equals(app.tryLogIn("target", "guess").header("Retry-After")));

        app.tryLogIn("target", Realms.PASSWORD).assertError(429, "slow_down");
        assertThat(app.logIn("alice").access()).isNotEmpty();
    }

    @EveryForm
    void clientCannotPoseAsTheUserOfTheSameName(Form form) {
        App namesake = app(form, "alice");
        Pair asUser = namesake.logIn("alice");

        assertThat(namesake.introspect(namesake.token()).json()).containsEntry("sub", "(age!alice)");
        assertThat(namesake.introspect(
                                namesake.refresh(asUser.refresh()).tokens().access())
                        .json())
                .containsEntry("sub", "(usr!alice)");
    }
}
