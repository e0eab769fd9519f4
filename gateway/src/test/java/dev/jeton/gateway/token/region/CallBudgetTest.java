package dev.jeton.gateway.token.region;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CallBudgetTest {
    private static final long SECOND = 1_000_000_000L;

    private final CallBudget budget = new CallBudget(0);

    @Test
    void fruitlessCallsAreRationedAndOthersAreNot() {
        for (int i = 0; i < 1_000; i++) {
            assertThat(budget.take(0)).isTrue();
            budget.refund();
        }

        assertThat(IntStream.range(0, 1_000).filter(i -> budget.take(0))).hasSize(CallBudget.FRUITLESS_PER_SECOND);
        assertThat(IntStream.range(0, 1_000).filter(i -> budget.take(3_600 * SECOND)))
                .hasSize(CallBudget.FRUITLESS_PER_SECOND);
    }

    @Test
    void regionThatFailsIsLeftAloneForASecond() {
        budget.answered(false, SECOND);

        assertThat(List.of(budget.isResting(2 * SECOND - 1), budget.isResting(2 * SECOND)))
                .containsExactly(true, false);
    }
}
