package dev.jeton.benchmarks;

import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. */
@Command(
        name = "bench",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        showDefaultValues = true,
        subcommands = {
            Comparison.class,
            Throughput.class,
            Population.class,
            Partitions.class,
            Footprint.class,
            ManyClients.class,
            ComputedClaims.class,
            Overload.class,
            Soak.class,
            Revocations.class,
            Followers.class,
            Failover.class,
            Replication.class,
            Outage.class
        })
public final class Bench {
    private Bench() {}

    @Command(description = "The hottest steps of a request, each alone, under JMH.")
    void parts() throws RunnerException {
        new Runner(new OptionsBuilder().include(HotParts.class.getSimpleName()).build()).run();
    }

    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench()).execute(args));
    }
}
