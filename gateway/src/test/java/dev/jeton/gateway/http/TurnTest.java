package dev.jeton.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TurnTest {
    private static final long SECOND = 1_000_000_000L;

    private final List<Runnable> tasks = new ArrayList<>();
    private final Turn turn = new Turn();

    @Test
    void onlyTheTailOfAPassThatIsBothLongAndCrowdedIsRefused() {
        assertThat(refusedOf(10_000, 1_000)).as("crowded but quick").isZero();
        assertThat(refusedOf(Turn.LEAST_REQUESTS, SECOND))
                .as("slow but not crowded")
                .isZero();
        assertThat(refusedOf(1_000, SECOND)).isEqualTo(1_000 - Turn.LEAST_REQUESTS);
        assertThat(refusedOf(10, 1_000)).as("the next pass").isZero();
    }

    private long refusedOf(int requests, long nanosEach) {
        long refused = IntStream.range(0, requests)
                .filter(i -> turn.count(tasks::add, i * nanosEach))
                .count();
        tasks.remove(0).run();
        return refused;
    }
}
