package dev.jeton.launcher.doctor;

import dev.jeton.gateway.config.Configuration;
import dev.jeton.gateway.keys.KeyAdmin;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.launcher.config.ConfigOptions;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.KafkaOptions;
import dev.jeton.launcher.operator.Region;
import dev.jeton.launcher.operator.RegionOptions;
import dev.jeton.processor.kafka.TopicAudit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton doctor}. It goes from the outside in, and leaves out what an earlier problem makes unknowable. */
@Command(
        name = "doctor",
        description =
                "Check a deployment's settings, brokers, topics, keys, nodes, clocks and lag, and say what to do.")
public final class DoctorCommand implements Callable<Integer> {
    private static final int ENOUGH_BROKERS = 3;

    @Mixin
    private ConfigOptions files = new ConfigOptions();

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Option(names = "--json", description = "Print a line of JSON for each finding.")
    private boolean json;

    @Option(names = "--strict", description = "Exit with 1 for a warning too, and not only for a problem.")
    private boolean strict;

    private Optional<Settings> settings = Optional.empty();

    @Override
    public Integer call() {
        Checkup checkup = new Checkup(json);
        checkup.check("settings", this::checkSettings);
        checkup.check("brokers", findings -> reach(checkup, findings));
        boolean failed =
                checkup.hasFound(Findings.Level.PROBLEM) || (strict && checkup.hasFound(Findings.Level.WARNING));
        return failed ? CommandLine.ExitCode.SOFTWARE : CommandLine.ExitCode.OK;
    }

    private void checkSettings(Findings findings) {
        Optional<Path> file = configFile();
        if (file.isEmpty()) {
            findings.warning("No configuration was checked. Name the gateways' with --config.");
            return;
        }
        Configuration configuration = Configuration.read(file.get(), WeakSettings.NO_PUBLIC_URL);
        settings = Optional.of(configuration.settings());
        WeakSettings.check(configuration, findings);
    }

    private Optional<Path> configFile() {
        if (!files.isDefault()) {
            return Optional.of(files.file());
        }
        // A data folder that happens to be here need not be the cluster's.
        if (kafka.namesCluster()) {
            return Optional.empty();
        }
        return DataFolder.lastConfigOf(files.dataDir())
                .map(Path::of)
                .or(() -> Optional.of(files.file()).filter(Files::exists));
    }

    private void reach(Checkup checkup, Findings findings) {
        RegionOptions region = RegionOptions.of(files.dataDir(), kafka);
        // Starting its broker would write to the folder, and keep Jeton from starting meanwhile.
        if (region.isStoppedFolder()) {
            findings.problem("Jeton is not running on " + files.dataDir() + ". Start it with 'jeton serve'.");
        } else {
            region.with(reached -> examine(reached, checkup));
        }
    }

    private void examine(Region region, Checkup checkup) {
        if (checkup.check("brokers", findings -> checkBrokers(region, findings))) {
            checkup.attempt("keys", region::keys).ifPresent(keys -> examine(region, keys, checkup));
        }
    }

    private void examine(Region region, KeyRing keys, Checkup checkup) {
        List<KeyAdmin.Listing> listed = new KeyAdmin(keys, System::currentTimeMillis).list();
        checkup.check(
                "keys",
                findings -> KeyCheck.check(
                        listed, settings.map(given -> given.realms().keySet()), Instant.now(), findings));
        // Joining would create a missing topic.
        if (!checkup.check("topics", findings -> checkTopics(region, keys, findings))) {
            return;
        }
        // Joining would also begin the upgrade.
        if (keys.topics().getIdsCount() == 0) {
            checkup.check(
                    "nodes",
                    findings -> findings.warning(
                            "Only release one has run here. Upgrade a node, and the rest can be checked."));
            return;
        }
        checkup.attempt("nodes", () -> new NodeChecks(Census.of(region.join(keys))))
                .ifPresent(nodes -> {
                    checkup.check("nodes", findings -> nodes.checkNodes(!kafka.namesCluster(), findings));
                    checkup.check("clocks", findings -> nodes.checkClocks(System.currentTimeMillis(), findings));
                    checkup.check(
                            "lag",
                            findings ->
                                    nodes.checkLag(peersOf(keys), keys.regions().ignored(), findings));
                });
    }

    private void checkBrokers(Region region, Findings findings) {
        int brokers = region.kafka().brokers();
        region.kafka().cluster().requireRegion();
        if (!kafka.namesCluster()) {
            findings.otherwise("The embedded broker answers. It keeps everything on one disk, so export regularly.");
        } else if (brokers < ENOUGH_BROKERS) {
            findings.warning("Only " + brokers + " of Kafka's brokers answer, so losing one stops the service. Run "
                    + ENOUGH_BROKERS + " or more.");
        }
        findings.otherwise(brokers + " brokers answer.");
    }

    private static void checkTopics(Region region, KeyRing keys, Findings findings) {
        TopicAudit audit = TopicAudit.of(
                region.kafka().cluster(), keys.partitions(), keys.topics().getIdsMap());
        audit.faults().forEach(findings::problem);
        audit.risks().forEach(findings::warning);
        findings.otherwise("All are there, with settings that keep their records.");
    }

    /** The other regions that are configured or mirrored here, and not retired. */
    private Set<String> peersOf(KeyRing keys) {
        Map<String, Settings.Region> configured =
                settings.map(Settings::regions).orElse(Map.of());
        return Stream.concat(configured.keySet().stream(), keys.regions().names())
                .filter(name -> !name.equals(keys.region())
                        && !(configured.containsKey(name)
                                && configured.get(name).retired()))
                .collect(Collectors.toSet());
    }
}
