package dev.jeton.processor.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class SweepPacerTest {
    private static final long SWEPT = 1_800_000_000_000L;
    private static final long WEEK = Duration.ofDays(7).toMillis();

    private long elapsedMs;
    private final SweepPacer pacer = new SweepPacer(SWEPT, () -> elapsedMs * 1_000_000);

    @Test
    void restartOrFailoverIsNotHeldBack() {
        assertThat(pacer.allow(SWEPT + 20_000)).isEqualTo(SWEPT + 20_000);
    }

    @Test
    void weekIsDoubtedForAWhileAndThenCaughtUpWith() {
        assertThat(allowAfter(90, WEEK)).isEqualTo(SWEPT + 90_000);
        assertThat(allowAfter(10, WEEK))
                .isEqualTo(SWEPT + 100_000 + Duration.ofHours(10).toMillis());
        assertThat(allowAfter(160, WEEK)).isEqualTo(SWEPT + WEEK + elapsedMs);
    }

    @Test
    void pauseOfTheProcessDoesNotUseUpTheDoubt() {
        allowAfter(1, WEEK);
        elapsedMs += 600_000;

        assertThat(allowAfter(60, WEEK)).isEqualTo(SWEPT + elapsedMs);
    }

    @Test
    void clockThatWasBehindIsFollowedDownAndUpAgainAtOnce() {
        assertThat(allowAfter(60, -WEEK)).isEqualTo(SWEPT - WEEK + elapsedMs);
        assertThat(allowAfter(1, 0)).isEqualTo(SWEPT + elapsedMs);
    }

    private long allowAfter(int seconds, long aheadMs) {
        long allowed = 0;
        for (int second = 0; second < seconds; second++) {
            elapsedMs += 1_000;
            allowed = pacer.allow(SWEPT + elapsedMs + aheadMs);
        }
        return allowed;
    }
}
