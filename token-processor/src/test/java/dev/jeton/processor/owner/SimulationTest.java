package dev.jeton.processor.owner;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SimulationTest {
    private static final int HISTORIES = Integer.getInteger("histories", 1_000);

    @ParameterizedTest
    @EnumSource
    void promisesHoldInEveryHistory(Simulation.Clocks clocks) {
        assertThat(violations(clocks, EnumSet.allOf(Simulation.Guard.class)).findFirst())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SWEEP_TIME        | JUMP     | live, and lost
            FORGOTTEN_DENIALS | ANYTHING | revoked, and active again
            RIVAL_WAIT        | JUMP     | revoked, and active again
            """)
    void faultIsCaughtWhenItsGuardIsTakenOut(Simulation.Guard guard, Simulation.Clocks clocks, String expected) {
        assertThat(violations(clocks, EnumSet.complementOf(EnumSet.of(guard))).findFirst())
                .get()
                .asString()
                .contains(expected);
    }

    @Test
    void expiryCatchesUpAfterAStopOfAWeek() {
        for (long seed = 0; seed < 20; seed++) {
            Simulation history = new Simulation(seed, Simulation.Clocks.JUMP, EnumSet.allOf(Simulation.Guard.class));
            history.run();

            assertThat(history.owners.get(0).size()).isPositive();
            assertThat(history.sizeAfterStop(Duration.ofDays(7)))
                    .as("seed %d", seed)
                    .isZero();
        }
    }

    private static Stream<String> violations(Simulation.Clocks clocks, Set<Simulation.Guard> guards) {
        return LongStream.range(0, HISTORIES)
                .boxed()
                .flatMap(seed ->
                        new Simulation(seed, clocks, guards).run().map(what -> "seed " + seed + ": " + what).stream());
    }
}
