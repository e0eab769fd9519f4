package dev.jeton.system.tokens;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import java.time.Duration;
import java.util.List;

class RefreshTest {
    @EveryForm
    void refreshRotatesTheToken(Form form) {
        App app = app(form, "app");
        Pair first = app.logIn("alice");

        Pair second = app.refresh(first.refresh()).tokens();

        assertThat(List.of(first.access(), second.access(), second.refresh())).allMatch(app::isActive);
        assertThat(app.isActive(first.refresh())).isFalse();
    }

    @EveryForm
    void scopeCanBeNarrowedForOneTokenButNeverWidened(Form form) {
        App app = app(form, "app");
        Answer narrowed = app.refresh(app.logIn("alice", "read", "write").refresh(), "write");
        String readOnly = app.logIn("alice", "read").refresh();

        assertThat(narrowed.text("scope")).isEqualTo("write");
        assertThat(app.refresh(narrowed.tokens().refresh()).text("scope")).isEqualTo("read write");
        assertRefused(() -> app.refresh(readOnly, "read", "write"), 400, "invalid_scope", "scope_not_allowed");
        app.refresh(readOnly).assertOk();
    }

    @EveryForm
    void oneOfTwentyRacingRefreshesWins(Form form) {
        App app = app(form, "app");
        String token = app.logIn("alice").refresh();

        List<Answer> answers = Race.of(20, i -> app.refresh(token));

        assertThat(answers)
                .filteredOn(answer -> answer.status() != 200)
                .hasSize(19)
                .allSatisfy(answer -> answer.assertError(400, "invalid_grant"));
    }

    @EveryForm
    void lostResponseCanBeRetriedOnlyWithinTheGracePeriod(Form form) {
        App app = app(form, "patient");
        String token = app.logIn("alice").refresh();
        app.refresh(token).assertOk();

        String retried = app.refresh(token).tokens().refresh();

        assertThat(app.isActive(retried)).isTrue();
        await().pollInterval(Duration.ofMillis(250))
                .untilAsserted(() -> app.refresh(token).assertError(400, "invalid_grant"));
        assertThat(app.isActive(retried)).isFalse();
    }

    @EveryForm
    void retriesWithinTheGracePeriodNeverForkTheFamily(Form form) {
        App app = app(form, "patient");
        String token = app.logIn("alice").refresh();

        List<String> successors = Race.of(5, i -> app.refresh(token).tokens().refresh());

        assertThat(successors.stream()
                        .map(successor -> app.introspect(successor).text("jti"))
                        .distinct())
                .singleElement()
                .isNotNull();
    }

    @EveryForm
    void stolenRefreshTokenEndsTheWholeGrant(Form form) {
        App app = app(form, "app");
        Pair first = app.logIn("alice");
        Pair second = app.refresh(first.refresh()).tokens();
        Pair third = app.refresh(second.refresh()).tokens();

        assertRefused(() -> app.refresh(first.refresh()), 400, "invalid_grant", "reused");

        assertThat(List.of(first.access(), second.access(), third.access(), third.refresh()))
                .noneMatch(app::isActive);
        assertRefused(() -> app.refresh(third.refresh()), 400, "invalid_grant", "grant_revoked");
    }

    @EveryForm
    void strangersAttemptLeavesTheGrantUnharmed(Form form) {
        App app = app(form, "app");
        String spent = app.logIn("alice").refresh();
        String current = app.refresh(spent).tokens().refresh();
        App namesakeElsewhere = app(form == Form.SERVER ? Form.SIGNED : Form.SERVER, "app");

        for (String token : List.of(spent, current)) {
            assertRefused(() -> app(form, "other").refresh(token), 400, "invalid_grant", "wrong_client");
            assertRefused(() -> namesakeElsewhere.refresh(token), 400, "invalid_grant", "wrong_client");
        }

        app.refresh(current).assertOk();
    }

    @EveryForm
    void accessTokenIsNoRefreshToken(Form form) {
        App app = app(form, "app");
        String access = app.logIn("alice").access();

        assertRefused(() -> app.refresh(access), 400, "invalid_grant", "wrong_kind");
    }

    @EveryForm
    void rotationCanBeTurnedOffExceptForPublicClients(Form form) {
        App steady = app(form, "steady");
        App publicClient = app(form, "public");
        String token = steady.logIn("alice").refresh();

        assertThat(steady.refresh(token).tokens().refresh()).isNull();
        assertThat(steady.isActive(steady.refresh(token).tokens().access())).isTrue();
        assertThat(steady.introspect(token).json())
                .containsEntry("active", true)
                .doesNotContainKey("exp");
        assertThat(publicClient
                        .refresh(publicClient.logIn("alice").refresh())
                        .tokens()
                        .refresh())
                .isNotNull();
    }
}
