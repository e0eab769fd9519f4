package dev.jeton.gateway.admin.roster;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.MemoryTopic;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.internal.Presence;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.schemas.internal.SweepTime;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RosterRulesTest {
    private static final long HOUR = 3_600_000;
    private static final Principal ALICE = Principal.user("alpha", "alice");

    private long nowMs = 1_800_000_000_000L;
    private long regionMs = nowMs;
    private Roster roster = Roster.newBuilder().setRealm("alpha").build();

    @Test
    void withoutAGracePeriodARemovalIsFinalAtOnce() {
        load(0, "alice:secret", "bob:secret");
        load(0, "bob:secret");
        load(0, "alice:secret", "bob:secret");

        assertThat(RosterRules.departing(roster)).containsExactly(ALICE);
    }

    @Test
    void nameThatIsBackInTimeKeepsItsTokens() {
        removeAlice();
        pass(HOUR);
        assertThat(RosterRules.refused(roster)).containsExactly(ALICE);

        load(HOUR, "alice:secret");

        assertThat(RosterRules.refused(roster)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"alice:other1, true", "alice:other1:secret, false"})
    void nameThatIsBackNeedsItsCredentialIfOnlyAsThePreviousOne(String back, boolean revoked) {
        removeAlice();

        load(HOUR, back);

        assertThat(RosterRules.departing(roster).contains(ALICE)).isEqualTo(revoked);
        assertThat(roster.getSuspensionsList()).isEmpty();
    }

    @Test
    void endOfTheGracePeriodNeedsTheRegionsTimeToo() {
        removeAlice();
        nowMs += 100 * HOUR;
        pass(0);
        assertThat(RosterRules.departing(roster)).isEmpty();

        pass(HOUR + 1);

        assertThat(RosterRules.departing(roster)).containsExactly(ALICE);
    }

    @Test
    void clockThatIsBehindDoesNotShortenTheGracePeriod() {
        nowMs -= 100 * HOUR;
        removeAlice();
        nowMs += 100 * HOUR;

        pass(HOUR / 2);

        assertThat(RosterRules.departing(roster)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void nameThatIsBackLateByOneClockWaitsUntilTheyAgree(boolean clockWasRight) {
        removeAlice();
        nowMs += 2 * HOUR;
        load(HOUR, "alice:secret");
        assertThat(roster.getSuspensionsList()).hasSize(1);

        nowMs = clockWasRight ? nowMs : regionMs;
        regionMs = nowMs;
        pass(0);

        assertThat(RosterRules.refused(roster).contains(ALICE)).isEqualTo(clockWasRight);
        assertThat(roster.getSuspensionsList()).isEmpty();
    }

    @Test
    void removedRealmKeepsItsGracePeriod() {
        load(HOUR, "alice:secret");

        roster = RosterRules.load(roster, Names.noneFor(roster), nowMs);

        assertThat(RosterRules.refused(roster)).containsExactly(ALICE);
        assertThat(RosterRules.departing(roster)).isEmpty();
    }

    @Test
    void nameFromReleaseOneReturnsWithAnyCredential() {
        roster = roster.toBuilder().addUsers("alice").build();
        load(HOUR);

        load(HOUR, "alice:other1");

        assertThat(RosterRules.refused(roster)).isEmpty();
    }

    @Test
    void onlyNamesThatWereInForceEarlierAreOld() {
        load(0, "alice:secret");
        load(0, "bob:secret");

        assertThat(Stream.of("alice:other1", "bob:secret", "carol:secret")
                        .map(user -> RosterRules.hasReplaced(roster, names(0, user))))
                .containsExactly(true, false, false);
    }

    @Test
    void gatewayCountsUntilThisOneHasHeardItselfOftenWithoutIt() {
        MemoryTopic topic = new MemoryTopic();
        AtomicLong nanos = new AtomicLong();
        load(0, "alice:secret");
        new Gateways(topic.view(), 1, Presence::getDefaultInstance, nanos::get)
                .announce(List.of(names(0, "alice:secret")));
        for (int earlier = 0; earlier < 20; earlier++) {
            topic.view().publish("-2", new byte[0]).join();
        }
        SharedTopic view = topic.view();
        Gateways own = new Gateways(view, 2, Presence::getDefaultInstance, nanos::get);
        own.announce(List.of());

        for (int round = 0; round < Gateways.ECHOES_TO_LAPSE; round++) {
            assertThat(own.anyHas(roster)).isTrue();
            nanos.addAndGet(SECONDS.toNanos(3_600));
            own.renew();
            view.catchUp(new Deadline(0)).join();
        }

        assertThat(own.anyHas(roster)).isFalse();
    }

    private void removeAlice() {
        load(HOUR, "alice:secret");
        load(HOUR);
        pass(0);
    }

    private void load(long graceMs, String... users) {
        roster = RosterRules.load(roster, names(graceMs, users), nowMs);
    }

    private void pass(long millis) {
        nowMs += millis;
        regionMs += millis;
        roster = RosterRules.review(
                roster,
                nowMs,
                () -> Optional.of(SweepTime.newBuilder()
                        .setCurrentMs(regionMs)
                        .setFurthestMs(regionMs)
                        .build()));
    }

    /** Each is a name and its six-letter credentials, with colons between. */
    private static Names names(long graceMs, String... users) {
        Map<Principal, List<ByteString>> credentials = new LinkedHashMap<>();
        Stream.of(users)
                .map(user -> user.split(":"))
                .forEach(parts -> credentials.put(
                        Principal.user("alpha", parts[0]),
                        Stream.of(parts).skip(1).map(ByteString::copyFromUtf8).toList()));
        return new Names("alpha", credentials, graceMs, false);
    }
}
