package dev.jeton.processor.owner;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class IdlePaceTest {
    private long nanos;
    private int runs;

    @Test
    void loneProcessSlowsDownUntilItIsUsedAgain() {
        IdlePace pace = new IdlePace(true, () -> nanos);
        Runnable task = pace.slowing(() -> runs++);

        assertThat(runsIn(30, task)).isEqualTo(30);
        assertThat(runsIn(40, task)).isEqualTo(10);
        pace.noteUse();
        assertThat(runsIn(30, task)).isEqualTo(30);
    }

    @Test
    void nodeOfAClusterNeverDoes() {
        IdlePace pace = new IdlePace(false, () -> nanos);

        assertThat(runsIn(100, pace.slowing(() -> runs++))).isEqualTo(100);
        assertThat(pace.slack()).isZero();
    }

    private int runsIn(int seconds, Runnable everySecond) {
        runs = 0;
        for (int i = 0; i < seconds; i++) {
            nanos += Duration.ofSeconds(1).toNanos();
            everySecond.run();
        }
        return runs;
    }
}
