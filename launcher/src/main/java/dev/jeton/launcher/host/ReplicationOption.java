package dev.jeton.launcher.host;

import dev.jeton.gateway.config.text.Problem;
import java.util.OptionalInt;
import picocli.CommandLine.Option;

/** {@code --replication-factor}, for the commands that create a region's topics. */
public final class ReplicationOption {
    @Option(
            names = "--replication-factor",
            paramLabel = "N",
            description = "For new topics. Default: the number of brokers, up to 3.")
    private int factor;

    public void check() {
        if (factor < 0) {
            throw new Problem("--replication-factor cannot be negative.");
        }
    }

    /** Empty if the flag is absent or zero. */
    public OptionalInt factor() {
        return factor > 0 ? OptionalInt.of(factor) : OptionalInt.empty();
    }
}
