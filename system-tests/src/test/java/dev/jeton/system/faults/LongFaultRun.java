package dev.jeton.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Shared;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The full fault run. Its name keeps it out of {@code mvn verify}; {@code mvn verify -Pfault-run} runs it. */
class LongFaultRun {
    private static final int OPERATIONS_PER_FAULT = 5_000;

    /** Enough for those in the time that the faults take. More would slow the processes that are starting. */
    private static final int OPERATIONS_PER_SECOND = 450;

    /** Most of a fault's time goes on starting a JVM. */
    @BeforeAll
    static void shareClasses() {
        try (Child command = Product.run(Shared.folder("fault-run-classes"), Map.of(), List.of("share-classes"))) {
            assertThat(command.awaitExit()).as("%s", command.output()).isZero();
        }
    }

    static LongStream seeds() {
        return Stream.of(System.getProperty("seed", "" + System.currentTimeMillis())
                        .split(","))
                .mapToLong(Long::parseLong);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void promisesHoldThroughEveryKindOfFault(long seed) {
        String only = System.getProperty("only");
        List<Fault> round = only == null ? Fault.weightedRound() : Fault.matching(only);
        int faults = Integer.getInteger("faults", round.size());
        List<Fault> schedule = Fault.schedule(round, seed, faults);
        try (TwoRegions deployment = new TwoRegions(Shared.folder("fault-run-" + seed))) {
            Stage stage = Stage.of(deployment.up().regions(), deployment.mirrors, seed);
            new FaultRun(stage, new Saboteur(stage, deployment), seed)
                    .run(
                            schedule,
                            Integer.getInteger("operations", faults * OPERATIONS_PER_FAULT),
                            OPERATIONS_PER_SECOND);
        }
    }
}
