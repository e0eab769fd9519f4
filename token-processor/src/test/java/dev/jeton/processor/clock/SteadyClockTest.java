package dev.jeton.processor.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SteadyClockTest {
    private static final long START = 1_800_000_000_000L;
    private static final long HOUR = 3_600_000;

    private long elapsedMs;
    private long wallErrorMs;
    private long sleptMs;
    private final SteadyClock clock =
            new SteadyClock(() -> START + elapsedMs + wallErrorMs, () -> elapsedMs * 1_000_000, () -> sleptMs);

    @ParameterizedTest
    @ValueSource(longs = {300, -300, HOUR, -HOUR, 100 * 8_760 * HOUR, -100 * 8_760 * HOUR})
    void jumpOfAMinuteIsNeverSeen(long jumpMs) {
        for (int time = 0; time < 3; time++) {
            wallErrorMs = jumpMs;
            passSeconds(60, () -> assertThat(clock.millis()).isEqualTo(START + elapsedMs));
            assertThat(clock.ignoredJumpMs()).isEqualTo(jumpMs);
            wallErrorMs = 0;
            passSeconds(1, () -> assertThat(clock.forwardOnlyMillis()).isEqualTo(START + elapsedMs));
        }
    }

    @Test
    void jumpWhileNobodyLookedIsHeldAsLong() {
        elapsedMs += HOUR;
        wallErrorMs = HOUR;

        passSeconds(60, () -> assertThat(clock.millis()).isEqualTo(START + elapsedMs));
    }

    @Test
    void stepThatLastsIsFollowedAndKafkasTimeNeverGoesBack() {
        wallErrorMs = -60_000;
        long[] previous = {clock.forwardOnlyMillis()};

        passSeconds(700, () -> {
            assertThat(clock.forwardOnlyMillis() - previous[0]).isBetween(900L, 1_000L);
            previous[0] = clock.forwardOnlyMillis();
        });

        assertThat(List.of(clock.millis(), clock.forwardOnlyMillis())).containsOnly(START + elapsedMs - 60_000);
    }

    @Test
    void sleepOfTheMachineIsFollowedAtOnce() {
        wallErrorMs = 8 * HOUR;
        sleptMs = 8 * HOUR;

        passSeconds(1, () -> assertThat(clock.millis()).isEqualTo(START + elapsedMs + 8 * HOUR));
    }

    @Test
    void secondOpinionCountsOnlyIfItSidesWithTheWallClock() {
        wallErrorMs = -HOUR;
        clock.crossCheck(START - 5 * HOUR);
        assertThat(clock.millis()).isEqualTo(START);
        assertThat(clock.cautiousMillis()).isEqualTo(START - HOUR);

        clock.crossCheck(START - HOUR + 2_000);
        assertThat(clock.millis()).isEqualTo(START - HOUR);
    }

    @Test
    void skewAddsAnIgnoredJumpToTheDifferenceFromTheBroker() {
        BrokerClock broker = new BrokerClock(clock);
        broker.observe(START - 40, START - 10);
        assertThat(broker.skewSeconds()).as("appended between sending and now").isZero();

        broker.observe(START, START + 5_000);
        wallErrorMs = 2_000;
        assertThat(broker.skewSeconds()).isEqualTo(-3);
    }

    private void passSeconds(int seconds, Runnable afterEach) {
        for (int second = 0; second < seconds; second++) {
            elapsedMs += 1_000;
            afterEach.run();
        }
    }
}
