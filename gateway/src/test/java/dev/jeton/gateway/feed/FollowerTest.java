package dev.jeton.gateway.feed;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.query.DenialLog;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;

class FollowerTest {
    private final Deque<List<DenialLog.Entry>> pages = new ArrayDeque<>();
    private final DenialLog.Position position = new DenialLog.Position(Long.MIN_VALUE, List.of(7L, 36L));
    private final KeySet keys = KeySet.sampleFor(Fixtures.realm());
    private final Follower follower = new Follower(
            from -> completedFuture(new DenialLog.Page(pages.remove(), position, false)),
            position,
            "alpha",
            () -> keys,
            Clock.fixed(Instant.ofEpochSecond(100), ZoneOffset.UTC));

    @Test
    void heartbeatIsAsOldAsTheOldestPartition() {
        assertThat(next(clock(0, 50))).contains("\"asOfMs\":0");
        assertThat(next(clock(1, 40))).contains("\"asOfMs\":40");
        assertThat(next(clock(0, 90))).contains("\"asOfMs\":40");
    }

    @Test
    void otherRealmsAndExpiredEntriesAreLeftOut() {
        assertThat(next(denial("alpha", 101_000))).contains("event: token", "\"exp\":101");
        assertThat(next(denial("beta", 101_000), denial("alpha", 100_000))).doesNotContain("event: token");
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
        return follower.next().join();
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
