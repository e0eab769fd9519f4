package dev.jeton.launcher.serve;

import dev.jeton.gateway.keys.KeyRing;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The regions whose facts may be merged here. Says once what is wrong with each of the others. */
final class Admission implements Supplier<Set<String>> {
    private static final Logger LOG = LoggerFactory.getLogger(Admission.class);

    private final KeyRing keys;
    private final Map<String, Optional<String>> reported = new ConcurrentHashMap<>();

    Admission(KeyRing keys) {
        this.keys = keys;
    }

    @Override
    public Set<String> get() {
        Map<String, Optional<String>> regions = keys.regions();
        regions.forEach((region, problem) -> {
            if (!problem.equals(reported.put(region, problem))) {
                problem.ifPresentOrElse(
                        why -> LOG.error("The region that is mirrored here as '{}' is ignored: {}.", region, why),
                        () -> LOG.info("Merging the facts of the region '{}'.", region));
            }
        });
        return regions.entrySet().stream()
                .filter(region -> region.getValue().isEmpty())
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    long ignored() {
        return keys.regions().values().stream().filter(Optional::isPresent).count();
    }
}
