package dev.jeton.launcher.export;

import dev.jeton.gateway.config.RegionNames;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.launcher.host.ReplicationOption;
import dev.jeton.launcher.operator.RegionOptions;
import dev.jeton.launcher.operator.Table;
import dev.jeton.schemas.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton repair}: its flags and its report. {@link Repair} does the work. */
@Command(
        name = "repair",
        description = "Rebuild a region that has lost a topic, from its events and an export. Stop every node first.")
public final class RepairCommand implements Runnable {
    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "An export of this region or of a peer, for what is older than the events.")
    private @Nullable Path file;

    @Option(
            names = "--revoke-older",
            description = "Without such an export, end the tokens whose fate is no longer known.")
    private boolean revokeOlder;

    @Option(
            names = "--region",
            paramLabel = "NAME",
            description = "This region's name, if its keys and its events are both lost.")
    private @Nullable String name;

    @Mixin
    private ReplicationOption replication = new ReplicationOption();

    @Override
    public void run() {
        Optional.ofNullable(name).ifPresent(RegionNames::check);
        replication.check();
        MasterKey master = region.masterKey();
        Optional<ExportFile> export = Optional.ofNullable(file).map(given -> open(given, master));
        region.with(reached -> {
            if (!reached.isStopped(region.isEmbedded())) {
                throw new Problem("Jeton is running; stop every node before repairing the region.");
            }
            report(new Repair(reached, export, revokeOlder).run(Optional.ofNullable(name), replication.factor()));
        });
    }

    private void report(Repair.Outcome done) {
        List<String> rebuilt = Stream.concat(
                        done.keysLost() ? Stream.of(Topics.KEYS) : Stream.of(), done.lost().stream())
                .toList();
        System.out.println((rebuilt.isEmpty() ? "No topic was lost" : "Rebuilt " + String.join(" and ", rebuilt))
                + ", and merged " + done.facts() + " facts again.");
        if (done.lost().contains(Topics.LOG)) {
            System.out.println("What the log held that no processor had applied is gone.");
        }
        if (done.keysLost()) {
            System.out.println(
                    (file == null
                                    ? "Every JWT has ended."
                                    : "JWTs under keys that are newer than the export have ended. Withdraw again any key that you withdrew since.")
                            + " If a removed client or user was still in its grace period, end its tokens with 'jeton revoke'.");
        }
        if (done.lost().contains(Topics.CLIENTS)) {
            System.out.println(
                    file == null
                            ? "The clients that were made at run time have lost their settings."
                            : "Clients that were made after the export have lost their settings.");
        }
        done.outdated()
                .forEach(client -> System.out.println(
                        "The " + Table.plain(client.toString()) + " is back disabled, since its last change is lost."));
        done.revokedUntilMs()
                .ifPresent(untilMs ->
                        System.out.println("Every grant up to " + Instant.ofEpochMilli(untilMs) + " is revoked."));
        System.out.println("Start the nodes.");
    }

    private static ExportFile open(Path file, MasterKey master) {
        try {
            return ExportFile.open(file, master);
        } catch (IOException e) {
            throw Problem.with("read", file, e);
        }
    }
}
