package dev.jeton.system.faults;

import dev.jeton.system.support.Composition;
import dev.jeton.system.support.Shared;
import org.junit.jupiter.api.Test;

/** The full fault run. Its name keeps it out of {@code mvn verify}; {@code mvn verify -Pfault-run} runs it. */
class LongFaultRun {
    @Test
    void promisesHoldThroughEveryKindOfFault() throws Exception {
        try (Composition cluster = new Composition("docker-compose.yml", Shared.folder("fault-run"))) {
            FaultRun.run(
                    cluster.up(),
                    Long.getLong("seed", System.currentTimeMillis()),
                    Integer.getInteger("faults", 30),
                    Integer.getInteger("operations", 100_000));
        }
    }
}
