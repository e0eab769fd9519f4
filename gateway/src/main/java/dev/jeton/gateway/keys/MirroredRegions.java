package dev.jeton.gateway.keys;

import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The other regions whose keys have been mirrored here.
 *
 * @param accepted those whose facts may be merged
 * @param ignored the others, each with the reason why it cannot be this region's peer
 */
public record MirroredRegions(Set<String> accepted, Map<String, String> ignored) {
    public Stream<String> names() {
        return Stream.concat(accepted.stream(), ignored.keySet().stream());
    }
}
