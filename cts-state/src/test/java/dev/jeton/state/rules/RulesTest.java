package dev.jeton.state.rules;

import static dev.jeton.schemas.events.TokenKind.ACCESS_TOKEN;
import static dev.jeton.schemas.events.TokenKind.REFRESH_TOKEN;
import static dev.jeton.state.rules.Partition.DAY;
import static dev.jeton.state.rules.Partition.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.rules.Partition.Held;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(names = {"SERVER_SIDE", "CLIENT_SIDE"})
class RulesTest {
    private final Storage storage;
    private final Partition partition = new Partition("eu");
    private final Grant grant = partition.grant("app", "alice");
    private final Held access;
    private final Held refresh;

    RulesTest(Storage storage) {
        this.storage = storage;
        access = partition.issue(grant, ACCESS_TOKEN, storage, HOUR);
        refresh = partition.issue(grant, REFRESH_TOKEN, storage, DAY);
    }

    @Test
    void rotationSpendsTheTokenAndActivatesItsSuccessor() {
        Held next = partition.rotate(refresh);

        assertThat(partition.status(refresh)).isEqualTo(Status.SPENT);
        assertThat(partition.status(next)).isEqualTo(Status.OK);
        assertThat(partition.status(access)).isEqualTo(Status.OK);
    }

    @Test
    void accessTokenIssuedInItsGrantsFirstMillisecondDoesNotShortenTheGrant() {
        partition.issue(grant, ACCESS_TOKEN, storage, HOUR);
        partition.pass(2 * HOUR);

        GrantEntry entry =
                new TokenView(partition.stores).grant(GrantId.of(grant)).orElseThrow();
        assertThat(entry.getMaxExpiry().getLastExpiryMs())
                .isEqualTo(refresh.token().getExpiresAtMs());
    }

    @Test
    void reusedRefreshTokenEndsItsGrant() {
        Held next = partition.rotate(refresh);

        assertThat(partition.redeem(refresh, 0)).isEqualTo(Status.REUSED);
        assertThat(partition.status(next)).isEqualTo(Status.GRANT_REVOKED);
        assertThat(partition.status(access)).isEqualTo(Status.GRANT_REVOKED);
    }

    @ParameterizedTest
    @CsvSource({"0, 0, REUSED", "0, -5, REUSED", "5000, 5000, OK", "5000, 5001, REUSED"})
    void repeatIsAllowedOnlyWithinTheGracePeriod(long grace, long later, Status expected) {
        partition.redeem(refresh, grace);
        partition.now += later;

        assertThat(partition.redeem(refresh, grace)).isEqualTo(expected);
    }

    @Test
    void retriesDoNotProlongTheGracePeriod() {
        partition.redeem(refresh, 5_000);
        partition.now += 4_000;
        partition.redeem(refresh, 5_000);
        partition.now += 4_000;

        assertThat(partition.redeem(refresh, 5_000)).isEqualTo(Status.REUSED);
    }

    @Test
    void graceEndsOnceTheSuccessorIsUsed() {
        partition.rotate(partition.rotate(refresh));

        assertThat(partition.redeem(refresh, 60_000)).isEqualTo(Status.REUSED);
    }

    @Test
    void strangerCannotEndAGrantWithItsSpentToken() {
        Held next = partition.rotate(refresh);
        LogRecord.Builder stolen = partition.redeemCommand(refresh, 0);
        stolen.getRedeemBuilder().setClientId("stranger");

        assertThat(partition.process(stolen).getStatus()).isEqualTo(Status.WRONG_CLIENT);
        assertThat(partition.isActive(next)).isTrue();
    }

    @Test
    void resubmittedCommandIsAcceptedWithoutASecondFact() {
        LogRecord.Builder command = partition.redeemCommand(refresh, 0);
        partition.process(command);
        int facts = partition.facts.size();

        assertThat(partition.process(command).getStatus()).isEqualTo(Status.OK);
        assertThat(partition.facts).hasSize(facts);
    }

    @Test
    void retryThatOvertakesAWithdrawalHarmsNothing() {
        LogRecord.Builder undelivered = partition.redeemCommand(refresh, 0);
        partition.process(undelivered);
        LogRecord.Builder retry = partition.redeemCommand(refresh, 0);

        Verdict inDoubt = partition.process(retry);
        partition.withdraw(refresh, undelivered.getRequestId());
        retry.getRedeemBuilder().addAllSettledUses(inDoubt.getUnsettledUsesList());

        assertThat(inDoubt.getUnsettledUsesList()).containsExactly(undelivered.getRequestId());
        assertThat(partition.process(retry).getStatus()).isEqualTo(Status.OK);
        assertThat(partition.isActive(partition.successorOf(refresh))).isTrue();
    }

    @Test
    void commandThatArrivesAfterItsWithdrawalSpendsNothing() {
        LogRecord.Builder late = partition.redeemCommand(refresh, 0);
        partition.withdraw(refresh, late.getRequestId());

        partition.process(late);

        assertThat(partition.isActive(refresh)).isTrue();
    }

    @Test
    void revokedAccessTokenTakesTheRefreshTokenOnlyIfClientSide() {
        Held sibling = partition.issue(grant, ACCESS_TOKEN, storage, HOUR);

        partition.revoke(access);

        assertThat(partition.status(access)).isEqualTo(Status.TOKEN_REVOKED);
        assertThat(partition.isActive(sibling)).isTrue();
        assertThat(partition.isActive(refresh)).isEqualTo(storage == Storage.SERVER_SIDE);
        assertThat(partition.stores.allowlist().get(Keys.token(TokenId.of(refresh.token()))))
                .isNull();
    }

    @Test
    void repeatedRevocationYieldsNoSecondFact() {
        partition.revoke(access);
        partition.revoke(refresh);
        int facts = partition.facts.size();

        partition.revoke(access);
        partition.revoke(refresh);

        assertThat(partition.facts).hasSize(facts);
    }

    @Test
    void cutOffEndsOnlyItsHoldersEarlierGrants() {
        Held others = partition.issue(partition.grant("app", "bob"), ACCESS_TOKEN, storage, HOUR);
        Held namesake = partition.issue(partition.grant("alice", ""), ACCESS_TOKEN, storage, HOUR);

        partition.cutOff(CutOff.newBuilder().setUser("alice"));
        partition.now++;
        Held later = partition.issue(partition.grant("app", "alice"), ACCESS_TOKEN, storage, HOUR);

        assertThat(List.of(access, refresh)).map(partition::status).containsOnly(Status.CUT_OFF);
        assertThat(List.of(others, namesake, later)).allMatch(partition::isActive);
    }

    @Test
    void denialOutlastsItsTokenByAMinuteAndThenGoes() {
        partition.revoke(access);
        byte[] denial = Keys.token(TokenId.of(access.token()));

        partition.pass(HOUR + 59_000);
        assertThat(partition.stores.denylist().get(denial)).isNotNull();
        partition.pass(2_000);
        assertThat(partition.stores.denylist().get(denial)).isNull();
    }

    @Test
    void sweepIsBoundedAndLeavesLiveTokens() {
        for (int i = 0; i < 3 * Sweeper.BATCH; i++) {
            partition.issue(partition.grant("app", ""), ACCESS_TOKEN, storage, 2_000);
        }
        long before = partition.size();
        partition.now += 3_000;

        partition.tick();
        assertThat(before - partition.size())
                .as("a batch of grants, with their tokens and places in the index")
                .isBetween(Sweeper.BATCH + 1L, 3L * Sweeper.BATCH);
        partition.pass(0);
        assertThat(partition.size()).isLessThan(10);
        assertThat(List.of(access, refresh)).allMatch(partition::isActive);
    }

    @Test
    void endlessTokenLivesOnButItsRevocationLeavesNothingBehind() {
        Held kept = partition.issue(partition.grant("app", "bob"), REFRESH_TOKEN, storage, Retention.NEVER);
        Held revoked = partition.issue(partition.grant("app", "eve"), REFRESH_TOKEN, storage, Retention.NEVER);
        Event issued = partition.facts.get(partition.facts.size() - 1);
        partition.cutOff(CutOff.newBuilder().setUser("eve"));

        // In one step, as after a long stop.
        partition.pass(400 * DAY);
        partition.merge(issued);

        assertThat(partition.isActive(kept)).isTrue();
        assertThat(partition.isActive(revoked)).isFalse();
        assertThat(partition.size())
                .as("the kept token, its grant in two indexes, and the realm's reach")
                .isEqualTo(5);
    }

    @Test
    void revocationThatArrivesBeforeItsTokenStillWins() {
        Held next = partition.rotate(refresh);
        partition.revoke(next);
        Partition other = new Partition("us");
        List<Event> reversed = new ArrayList<>(partition.facts);
        Collections.reverse(reversed);

        reversed.forEach(other::merge);

        assertThat(List.of(access, refresh, next)).noneMatch(other::isActive);
    }
}
