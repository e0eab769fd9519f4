package dev.jeton.gateway.oauth.feed;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.query.DenialLog;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class FollowerTest {
    private final Deque<List<DenialLog.Entry>> pages = new ArrayDeque<>();
    private final DenialLog.Position position = new DenialLog.Position(Long.MIN_VALUE, List.of(7L, 36L));
    private final KeySet keys = KeySet.sampleFor(Fixtures.realm());
    private boolean recent = true;
    private Duration heartbeatGap = Duration.ZERO;
    private Set<Principal> suspended = Set.of();
    private final Follower follower = new Follower(
            new Follower.Feed(
                    from -> completedFuture(new DenialLog.Page(pages.remove(), position, false, recent)),
                    new PageTexts(),
                    () -> keys,
                    () -> suspended,
                    () -> heartbeatGap,
                    Clock.fixed(Instant.ofEpochSecond(100), ZoneOffset.UTC)),
            position,
            "alpha");

    @Test
    void onACrowdedGatewayHeartbeatsWaitAndRevocationsDoNot() {
        heartbeatGap = Duration.ofHours(1);
        assertThat(next(clock(0, 50), clock(1, 50))).contains("\"asOfMs\":50");

        assertThat(next(clock(0, 60), clock(1, 60), denial("beta", 101_000))).isEmpty();
        assertThat(next(denial("alpha", 101_000))).contains("event: token", "\"asOfMs\":60");
    }

    @Test
    void heartbeatIsAsOldAsTheOldestPartition() {
        assertThat(next(clock(0, 50))).contains("\"asOfMs\":0");
        assertThat(next(clock(1, 40))).contains("\"asOfMs\":40");
        assertThat(next(clock(0, 90))).contains("\"asOfMs\":40");
    }

    @Test
    void otherRealmsAreLeftOutButNotWhatThisClockCallsExpired() {
        assertThat(next(denial("alpha", 99_000))).contains("event: token", "\"exp\":99");
        assertThat(next(denial("beta", 101_000))).doesNotContain("event: token");
    }

    @Test
    void snapshotHasNoTimeUntilItHasReachedTheEnd() {
        recent = false;
        assertThat(next(clock(0, 50), clock(1, 50))).contains("\"asOfMs\":0");

        recent = true;
        assertThat(next()).contains("\"asOfMs\":50");
    }

    @Test
    void denialsThatWereSweptEarlyBecomeACutOffForOlderFollowers() {
        assertThat(next(forgotten(90_000))).contains("\"forgottenUntil\":90").doesNotContain("cutoff");
        assertThat(next(forgotten(900_000)))
                .contains("\"forgottenUntil\":900", "event: cutoff", "\"exp\":900", "\"untilMs\":100000");
    }

    @Test
    void suspensionIsAShortCutOffThatEndsWhenTheNameIsBack() {
        suspended = Set.of(Principal.user("alpha", "alice"), Principal.user("beta", "bob"));
        assertThat(next())
                .contains("event: cutoff", "\"user\":\"alice\"", "\"suspended\":true", "\"exp\":161")
                .doesNotContain("bob");
        assertThat(next()).doesNotContain("cutoff");

        suspended = Set.of();
        assertThat(next()).contains("\"user\":\"alice\"", "\"exp\":101");
    }

    private static DenialLog.Entry forgotten(long untilMs) {
        return new DenialLog.Entry(
                0, Stored.newBuilder().setForgottenUntilMs(untilMs).build());
    }

    @Test
    void cursorSurvivesItsTextAndAnythingElseStartsOver() {
        assertThat(Cursor.parse(Cursor.of(position))).isEqualTo(position);
        assertThat(List.of("", "1", "2.1.1", "1.1.-1", "1.zzzzzzzzzzzzz.1", "1.1" + ".1".repeat(10_000) + "!"))
                .map(Cursor::parse)
                .containsOnly(DenialLog.Position.START);
    }

    private String next(DenialLog.Entry... entries) {
        pages.add(List.of(entries));
        return follower.next().join().toString();
    }

    private static DenialLog.Entry clock(int partition, long timeMs) {
        return new DenialLog.Entry(
                partition, Stored.newBuilder().setClockMs(timeMs).build());
    }

    private static DenialLog.Entry denial(String realm, long keepUntilMs) {
        return new DenialLog.Entry(
                0,
                Stored.newBuilder()
                        .setKeepUntilMs(keepUntilMs)
                        .setDenial(Denial.newBuilder().setRealm(realm).setTokenId(ByteString.copyFromUtf8("id")))
                        .build());
    }
}
