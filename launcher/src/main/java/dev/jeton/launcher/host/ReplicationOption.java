package dev.jeton.launcher.host;

import dev.jeton.gateway.config.text.Problem;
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

    /** Zero stands for the default, as it does on the command line. */
    public int factor() {
        return factor;
    }
}
