package dev.jeton.verifier;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.text.ParseException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DenylistTest {
    private static final long NOW = 1_800_000_000L;
    private static final Duration BOUND = Duration.ofSeconds(15);
    private static final String ID = "A".repeat(22);
    private static final Verification.Valid TOKEN = new Verification.Valid(
            Map.of("jti", ID, "authGrantId", "A".repeat(24), "client_id", "app", "subname", "alice"));

    private long elapsed;
    private long clockError;
    private final FeedTime time =
            new FeedTime(() -> 1_000 * (NOW + elapsed + clockError), () -> SECONDS.toNanos(elapsed));
    private final Denylist denylist = new Denylist(time, () -> SECONDS.toNanos(elapsed));

    @Test
    void heartbeatFromTheFutureDoesNotHideThoseThatFollow() throws ParseException {
        heartbeat(NOW + 3_000, 0);
        elapsed = 60;
        assertThat(time.isWithin(BOUND)).isFalse();

        heartbeat(NOW + 60, 0);

        assertThat(time.isWithin(BOUND)).isTrue();
    }

    @Test
    void feedThatStandsStillGoesStaleThoughThisClockIsBehind() throws ParseException {
        clockError = -3_000;
        heartbeat(NOW, 0);
        elapsed = 60;
        heartbeat(NOW, 0);

        assertThat(time.isWithin(BOUND)).isFalse();
    }

    @Test
    void noClockMakesItForgetARevocation() throws ParseException {
        denylist.apply("token", Map.of("id", ID, "exp", NOW + 1_800));
        elapsed = 61;
        clockError = 3_000;

        heartbeat(NOW + 3_000, 0);

        assertThat(denylist.check(TOKEN)).contains(Verification.Reason.REVOKED);
    }

    @Test
    void whatJetonHasForgottenIsNoLongerVouchedFor() throws ParseException {
        denylist.apply("token", Map.of("id", ID, "exp", NOW + 1_800));
        elapsed = 61;

        heartbeat(NOW, NOW + 1_800);

        assertThat(denylist.check(TOKEN)).isEmpty();
        assertThat(denylist.remembers(NOW + 1_740)).isFalse();
        assertThat(denylist.remembers(NOW + 1_801)).isTrue();
    }

    @Test
    void withAGatewayOfReleaseOneItForgetsByBothClocksAndKnowsThatItHas() throws ParseException {
        denylist.apply("token", Map.of("id", ID, "exp", NOW + 30));
        elapsed = 61;
        clockError = 3_000;

        denylist.apply("heartbeat", Map.of("asOfMs", 1_000 * (NOW + 61)));

        assertThat(denylist.check(TOKEN)).isEmpty();
        assertThat(denylist.remembers(NOW + 30)).isFalse();
        assertThat(denylist.remembers(NOW + 62)).isTrue();
    }

    @Test
    void suspensionEndsByTheFeedsTimeAndLeavesARevocationInForce() throws ParseException {
        denylist.apply("cutoff", Map.of("user", "alice", "untilMs", 1L, "exp", NOW + 60, "suspended", true));
        denylist.apply("cutoff", Map.of("user", "alice", "untilMs", 1L, "exp", NOW + 2, "suspended", true));
        heartbeat(NOW + 1, 0);
        assertThat(denylist.check(TOKEN)).isPresent();
        heartbeat(NOW + 2, 0);
        assertThat(denylist.check(TOKEN)).isEmpty();

        denylist.apply("cutoff", Map.of("user", "alice", "untilMs", 1L, "exp", NOW + 600));
        denylist.apply("cutoff", Map.of("user", "alice", "untilMs", 1L, "exp", NOW, "suspended", true));
        heartbeat(NOW + 3, 0);

        assertThat(denylist.check(TOKEN)).isPresent();
    }

    private void heartbeat(long asOf, long forgottenUntil) throws ParseException {
        denylist.apply("heartbeat", Map.of("asOfMs", 1_000 * asOf, "forgottenUntil", forgottenUntil));
    }
}
