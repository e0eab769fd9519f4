package dev.jeton.state.rules;

import static dev.jeton.state.rules.Partition.DAY;
import static dev.jeton.state.rules.Partition.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Heartbeat;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.GrantReport;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Mark;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Scan;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.schemas.internal.Uncovered;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.rules.Partition.Held;
import dev.jeton.state.store.Retention;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What is left to the rules once a wrong time has reached the log. */
class WrongClockTest {
    private final Partition partition = new Partition("eu");

    @ParameterizedTest
    @EnumSource(names = {"SERVER_SIDE", "CLIENT_SIDE"})
    void tickThatIsAheadOfTheBrokerSweepsNothing(Storage storage) {
        Held live = access(storage);
        Held revoked = access(storage);
        partition.revoke(revoked);
        partition.brokerNow = partition.now;

        sweepAheadBy(DAY);

        assertThat(partition.status(live)).isEqualTo(Status.OK);
        assertThat(partition.status(revoked)).isEqualTo(Status.TOKEN_REVOKED);
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVER_SIDE", "CLIENT_SIDE"})
    void afterASweepInTheFutureOldTokensStayDeadAndNewOnesWork(Storage storage) {
        Held revoked = access(storage);
        Held lasting = partition.issue(partition.grant("app", "bob"), TokenKind.ACCESS_TOKEN, storage, 2 * DAY);
        partition.revoke(revoked);
        partition.revoke(partition.issue(partition.grant("app", ""), TokenKind.ACCESS_TOKEN, storage, 5 * HOUR));

        sweepAheadBy(DAY);
        List.copyOf(partition.facts).stream().filter(Event::hasIssued).forEach(partition::merge);

        assertThat(partition.isActive(revoked)).isFalse();
        assertThat(partition.isActive(lasting)).isTrue();
        Held fresh = access(storage);
        assertThat(partition.isActive(fresh)).isTrue();
        partition.revoke(fresh);
        assertThat(partition.isActive(fresh)).isFalse();
    }

    @Test
    void cutOffOutlastsTokensThatASweepInTheFutureHasLostTrackOf() {
        Held jwt = access(Storage.CLIENT_SIDE);
        sweepAheadBy(DAY);

        partition.cutOff(CutOff.newBuilder().setUser("alice"));
        partition.pass(HOUR / 2);

        assertThat(partition.isActive(jwt)).isFalse();
    }

    @Test
    void endlessTokenFromAClockThatWasAheadGoesBeforeItsDenial() {
        partition.tick();
        partition.now += 400 * DAY;
        Held endless = partition.issue(
                partition.grant("app", "alice"), TokenKind.REFRESH_TOKEN, Storage.SERVER_SIDE, Retention.NEVER);
        partition.now -= 400 * DAY;
        partition.revoke(endless);

        partition.pass(40 * DAY);

        assertThat(partition.isActive(endless)).isFalse();
    }

    @Test
    void copyFromBeforeARevocationThatIsForgottenRevivesNothing() {
        Held endless = partition.issue(
                partition.grant("app", "alice"), TokenKind.REFRESH_TOKEN, Storage.SERVER_SIDE, Retention.NEVER);
        Report copy = partition.survey(
                Survey.newBuilder().setLimit(100).setScan(Scan.newBuilder().setStore("cts")));
        partition.revoke(endless);

        sweepAheadBy(40 * DAY);
        copy.getEntriesList()
                .forEach(entry -> partition.process(
                        partition.command(null).setRestore(entry.toBuilder().setAsOfMs(partition.now))));

        assertThat(copy.getEntriesList()).isNotEmpty();
        assertThat(partition.isActive(endless)).isFalse();
    }

    @Test
    void heartbeatFromTheFutureVouchesForNothing() {
        long startMs = partition.now;
        partition.merge(heartbeat("ap", partition.now));
        partition.merge(heartbeat("us", partition.now));
        partition.now += 30_000;
        partition.merge(heartbeat("us", partition.now + 400 * DAY));

        assertThat(partition.survey(Survey.newBuilder()).getPeersList())
                .hasSize(2)
                .map(Peer::getAsOfMs)
                .containsOnly(startMs);
    }

    @Test
    void markThatCouldHaveBeenSweptIsRefused() {
        Mark.Builder mark =
                Mark.newBuilder().setId(ByteString.copyFrom(new byte[16])).setKeepUntilMs(partition.now + HOUR);
        LogRecord.Builder fromAClockBehind =
                partition.command(null).setMark(mark.setHolder(ByteString.copyFromUtf8("thief")));
        partition.process(partition.command(null).setMark(mark.setHolder(ByteString.copyFromUtf8("owner"))));

        partition.pass(2 * HOUR);

        assertThat(partition.process(fromAClockBehind).getStatus()).isEqualTo(Status.EXPIRED);
    }

    @ParameterizedTest
    @CsvSource({"user, 2", "client, 2", "realm, 3"})
    void grantsThatAreDatedAfterACutOffAreFound(String holder, int expected) {
        long untilMs = partition.now;
        for (long aheadMs : List.of(0L, DAY)) {
            partition.now += aheadMs;
            for (Grant grant : List.of(
                    partition.grant("app", "alice"), partition.grant("", "alice"), partition.grant("app", ""))) {
                partition.issue(grant, TokenKind.ACCESS_TOKEN, Storage.SERVER_SIDE, HOUR);
            }
        }
        CutOff.Builder cutOff = CutOff.newBuilder().setRealm("alpha").setUntilMs(untilMs);
        Uncovered.Builder page = Uncovered.newBuilder()
                .setCutOff(
                        switch (holder) {
                            case "user" -> cutOff.setUser("alice");
                            case "client" -> cutOff.setClientId("app");
                            default -> cutOff;
                        });
        List<GrantReport> found = new ArrayList<>();

        do {
            Report report = partition.survey(Survey.newBuilder().setLimit(2).setUncovered(page));
            found.addAll(report.getGrantsList());
            page.setFrom(report.getNext());
        } while (!page.getFrom().isEmpty());

        assertThat(found)
                .hasSize(expected)
                .allMatch(grant -> GrantId.of(grant.getEntry().getGrant()).createdAtMs() > untilMs);
    }

    private Held access(Storage storage) {
        return partition.issue(partition.grant("app", "alice"), TokenKind.ACCESS_TOKEN, storage, HOUR);
    }

    private void sweepAheadBy(long millis) {
        partition.pass(millis);
        partition.pass(-millis);
    }

    private static Event heartbeat(String region, long timeMs) {
        return Event.newBuilder()
                .setRegion(region)
                .setTimeMs(timeMs)
                .setHeartbeat(Heartbeat.getDefaultInstance())
                .build();
    }
}
