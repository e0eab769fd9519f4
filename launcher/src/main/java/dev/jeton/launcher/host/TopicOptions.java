package dev.jeton.launcher.host;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.state.id.Route;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the commands that can create a region's topics. */
public final class TopicOptions {
    private static final int CLUSTER_PARTITIONS = 4;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "For a new region. Default: 1 embedded, 4 on a cluster.")
    private @Nullable Integer partitions;

    @Mixin
    private ReplicationOption replication = new ReplicationOption();

    public void check() {
        if (partitions != null && (partitions < 1 || partitions > Route.SLOTS)) {
            throw new Problem("--partitions must be between 1 and " + Route.SLOTS + ".");
        }
        replication.check();
    }

    /** Empty if the flag was left out. */
    public Optional<Integer> partitions() {
        return Optional.ofNullable(partitions);
    }

    public int partitionsOfNewRegion(boolean embedded) {
        return partitions().orElse(embedded ? 1 : CLUSTER_PARTITIONS);
    }

    /** Zero stands for the default. */
    public OptionalInt replicationFactor() {
        return replication.factor();
    }
}
