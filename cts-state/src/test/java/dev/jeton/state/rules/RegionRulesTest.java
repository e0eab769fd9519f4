package dev.jeton.state.rules;

import static dev.jeton.state.rules.Partition.DAY;
import static dev.jeton.state.rules.Partition.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.state.rules.Partition.Held;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegionRulesTest {
    private final Partition eu = new Partition("eu");
    private final Partition us = new Partition("us");

    @BeforeEach
    void meet() {
        pass(0);
        heal();
    }

    @ParameterizedTest
    @CsvSource({"0, 0, false", "0, 1000, false", "5000, 5000, true", "5000, 5001, false"})
    void tokenUsedInTwoSplitRegionsEndsItsGrantUnlessBothUsesAreWithinTheGracePeriod(
            long grace, long apart, boolean survives) {
        for (Storage storage : List.of(Storage.SERVER_SIDE, Storage.CLIENT_SIDE)) {
            Held token = shared(storage, DAY);
            Held successor = eu.successorOf(token);
            assertThat(eu.redeem(token, grace)).isEqualTo(Status.OK);
            pass(apart);
            assertThat(us.redeem(token, grace)).isEqualTo(Status.OK);

            heal();
            pass(4_000);

            assertThat(List.of(eu.isActive(successor), us.isActive(successor))).containsOnly(survives);
        }
        assertThat(eu.facts.stream().filter(fact -> fact.getCause() == Cause.REUSE))
                .hasSize(survives ? 0 : 2);
    }

    @Test
    void useThatWasAnswered503AndRetriedElsewhereIsNoReuse() {
        Held token = shared(Storage.SERVER_SIDE, DAY);
        LogRecord.Builder undelivered = eu.redeemCommand(token, 0);
        eu.process(undelivered);
        Held successor = us.rotate(token);

        us.hear(eu);
        pass(1_000);
        eu.withdraw(token, undelivered.getRequestId());
        heal();
        pass(10_000);

        assertThat(List.of(eu.isActive(successor), us.isActive(successor))).containsOnly(true);
    }

    @Test
    void accessTokenThatIsRevokedWhereOnlyItsCodeIsKnownEndsItsRefreshToken() {
        Held code = us.issue(us.grant("app", "alice"), TokenKind.AUTHORIZATION_CODE, Storage.SERVER_SIDE, HOUR);
        eu.hear(us);
        us.now++;
        Held access = us.issue(code.grant(), TokenKind.ACCESS_TOKEN, Storage.CLIENT_SIDE, HOUR);
        Held refresh = us.issue(code.grant(), TokenKind.REFRESH_TOKEN, Storage.CLIENT_SIDE, DAY);

        eu.revoke(access);
        heal();

        assertThat(List.of(eu.isActive(refresh), us.isActive(refresh))).containsOnly(false);
    }

    @Test
    void refreshThatArrivesLongAfterIts503EndsNoGrantThoughTheSuccessorIsSpent() {
        Held token = shared(Storage.SERVER_SIDE, HOUR);
        LogRecord.Builder heldUp = eu.redeemCommand(token, 0);
        Held successor = eu.rotate(token);
        heal();
        Held latest = us.rotate(successor);
        heal();

        eu.process(heldUp);
        eu.withdraw(token, heldUp.getRequestId());
        heal();

        assertThat(List.of(eu.isActive(latest), us.isActive(latest))).containsOnly(true);
        assertThat(eu.redeem(token, 0)).as("from a gateway that is still there").isEqualTo(Status.REUSED);
    }

    @Test
    void revocationOutlastsASplitThatIsLongerThanItsTokens() {
        Held token = shared(Storage.SERVER_SIDE, HOUR);
        eu.revoke(token);
        for (int i = 0; i < 20; i++) {
            token = us.rotate(token);
            pass(HOUR / 2);
        }

        heal();

        assertThat(List.of(eu.status(token), us.status(token))).containsOnly(Status.GRANT_REVOKED);
        pass(DAY);
        heal();
        pass(1);
        assertThat(eu.size() + us.size()).isZero();
    }

    @Test
    void regionThatNeverReturnsIsForgottenWithTheDenialsKeptForIt() {
        eu.revoke(shared(Storage.SERVER_SIDE, HOUR));

        eu.pass(29 * DAY);
        assertThat(eu.size()).isOne();
        eu.pass(2 * DAY);
        assertThat(eu.size()).isZero();
        assertThat(eu.survey(Survey.newBuilder()).getPeersList()).isEmpty();
    }

    private Held shared(Storage storage, long lifetime) {
        Held token = eu.issue(eu.grant("app", "alice"), TokenKind.REFRESH_TOKEN, storage, lifetime);
        us.hear(eu);
        return token;
    }

    private void pass(long millis) {
        eu.pass(millis);
        us.pass(millis);
    }

    private void heal() {
        eu.hear(us);
        us.hear(eu);
    }
}
