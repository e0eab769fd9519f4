package dev.jeton.launcher.mirror;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.processor.region.RegionProbe;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;

/**
 * Refuses to mirror regions that would ignore each other. One that has not started yet is checked by the others' nodes.
 */
final class Preflight {
    private Preflight() {}

    static void check(Map<String, RegionProbe> regions) {
        regions.forEach((given, probe) -> probe.name()
                .filter(name -> !name.equals(given))
                .ifPresent(name -> {
                    boolean duplicate = Optional.ofNullable(regions.get(name))
                            .flatMap(RegionProbe::name)
                            .equals(probe.name());
                    throw new Problem(
                            duplicate
                                    ? "The Kafkas given as " + name + " and " + given + " both hold a region named '"
                                            + name + "'; give each region a name of its own."
                                    : "The Kafka given as " + given + " holds the region '" + name
                                            + "'; use that name.");
                }));
        regions.forEach((one, first) -> regions.forEach((other, second) -> {
            if (first.partitions() != second.partitions()) {
                throw new Problem("The region " + one + " has " + first.partitions() + " partitions and " + other
                        + " has " + second.partitions()
                        + "; give them the same number with jeton export and jeton import.");
            }
            if (!first.masterKeys().isEmpty()
                    && !second.masterKeys().isEmpty()
                    && Collections.disjoint(first.masterKeys(), second.masterKeys())) {
                throw new Problem("The regions " + one + " and " + other
                        + " have different master keys; give every region the same JETON_MASTER_KEY.");
            }
        }));
    }
}
