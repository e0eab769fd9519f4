package dev.jeton.launcher.serve;

import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.MirroredRegions;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The regions whose facts may be merged here. Says once what is wrong with each of the others. */
final class AcceptedRegions implements Supplier<Set<String>> {
    private static final Logger LOG = LoggerFactory.getLogger(AcceptedRegions.class);

    private final KeyRing keys;
    private final Map<String, String> reported = new ConcurrentHashMap<>();

    AcceptedRegions(KeyRing keys) {
        this.keys = keys;
    }

    @Override
    public Set<String> get() {
        MirroredRegions regions = keys.regions();
        regions.accepted().stream()
                .filter(region -> isNews(region, "accepted"))
                .forEach(region -> LOG.info("Merging the facts of the region '{}'.", region));
        regions.ignored().forEach((region, why) -> {
            if (isNews(region, why)) {
                LOG.error("The region that is mirrored here as '{}' is ignored: {}.", region, why);
            }
        });
        return regions.accepted();
    }

    long ignored() {
        return keys.regions().ignored().size();
    }

    private boolean isNews(String region, String state) {
        return !state.equals(reported.put(region, state));
    }
}
