package dev.jeton.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LoadSheddingTest {
    private static final long MILLISECOND = 1_000_000;

    private final LoadShedding shedding = new LoadShedding();
    private long now;

    @Test
    void tailsOfCrowdedPassesAreRefusedOnceTheCrowdingHasLasted() {
        assertThat(refusedOf(10_000, 1_000)).as("many but quick").isZero();
        assertThat(refusedOf(LoadShedding.LEAST_REQUESTS, 1_000 * MILLISECOND))
                .as("slow but few")
                .isZero();
        assertThat(refusedOf(400, MILLISECOND)).as("a burst").isZero();
        assertThat(refusedOf(400, MILLISECOND)).as("and another").isEqualTo(400 - LoadShedding.LEAST_REQUESTS);
        now += 1_000 * MILLISECOND;
        assertThat(refusedOf(400, MILLISECOND)).as("a burst after a rest").isZero();
    }

    @Test
    void refusalsTakeTheirTimeFromServingUntilTheFloodEnds() {
        refusedOf(1_000, MILLISECOND);

        assertThat(refusedOf(400, MILLISECOND)).as("after 5 ms of serving").isEqualTo(400 - 6);
        assertThat(refusedOf(20, MILLISECOND / 10)).as("a quick pass").isZero();
        assertThat(refusedOf(64, MILLISECOND)).as("the usual load").isZero();
        assertThat(refusedOf(200, MILLISECOND)).as("the flood again").isEqualTo(200 - LoadShedding.LEAST_REQUESTS);
    }

    private long refusedOf(int requests, long nanosEach) {
        long start = now;
        now += requests * nanosEach;
        shedding.beginPass(start);
        return IntStream.range(0, requests)
                .filter(i -> shedding.refuses(start + i * nanosEach))
                .count();
    }
}
