package dev.jeton.processor.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RestartBudgetTest {
    @Test
    void failuresInQuickSuccessionUseItUpAndRareOnesDoNot() {
        RestartBudget budget = new RestartBudget(2, Duration.ofNanos(100));

        assertThat(Stream.of(0, 50, 200, 250, 260).map(budget::tryRestart))
                .containsExactly(true, true, true, true, false);
    }
}
