package dev.jeton.launcher.mirror;

import dev.jeton.gateway.config.RegionNames;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.processor.KafkaSession;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.region.RegionProbe;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code jeton mirror}. It needs no master key. */
@Command(name = "mirror", description = "Run MirrorMaker 2, set up to copy what Jeton's regions must share.")
public final class MirrorCommand implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(MirrorCommand.class);
    private static final int MAX_REPLICAS = 3;

    @Option(
            names = "--region",
            required = true,
            split = "[;\\s]+",
            splitSynopsisLabel = " ",
            paramLabel = "NAME=HOST:PORT",
            description = "A region and its Kafka. Give two or more.")
    private List<String> regions = List.of();

    @Option(
            names = "--kafka-config",
            split = ";",
            paramLabel = "NAME=FILE",
            description = "A region's Kafka client properties, such as TLS and SASL.")
    private Map<String, Path> kafkaConfigs = Map.of();

    @Option(
            names = "--into",
            split = ",",
            paramLabel = "NAME",
            description = "Copy only into this region. Default: into all.")
    private Set<String> into = Set.of();

    @Option(
            names = "--replication-factor",
            paramLabel = "N",
            description = "For the copies. Default: the number of brokers, up to 3; or 3 with --print-config.")
    private int replicationFactor;

    @Option(names = "--print-config", description = "Print MirrorMaker's properties, and start nothing.")
    private boolean printConfig;

    @Override
    public void run() {
        Map<String, KafkaAccess> all = parseRegions();
        Set<String> targets = into.isEmpty() ? all.keySet() : into;
        if (printConfig) {
            MirrorSettings.of(all, targets, region -> replicationFactor > 0 ? replicationFactor : MAX_REPLICAS)
                    .forEach((key, value) -> System.out.println(
                            key + " = " + value.replace("\\", "\\\\").replace("\n", "\\n")));
            return;
        }
        Map<String, Integer> brokers = probe(all, targets);
        Map<String, String> settings = MirrorSettings.of(
                all,
                targets,
                region -> replicationFactor > 0
                        ? replicationFactor
                        : Math.min(MAX_REPLICAS, brokers.getOrDefault(region, 1)));
        Lifetime lifetime = new Lifetime();
        lifetime.run(() -> {
            lifetime.own(IsolatedWorker.start(settings, targets, lifetime::fail));
            System.out.println("The mirror is ready, and copies into " + String.join(" and ", targets) + ".");
        });
    }

    /** Returns each Kafka's number of brokers. A region that is only copied from may be down. */
    private static Map<String, Integer> probe(Map<String, KafkaAccess> all, Set<String> targets) {
        Map<String, Integer> brokers = new HashMap<>();
        Map<String, RegionProbe> probes = new LinkedHashMap<>();
        all.forEach((name, kafka) -> {
            try (KafkaSession session = new KafkaSession(kafka)) {
                brokers.put(name, session.brokers());
                if (session.hasRegion()) {
                    probes.put(name, RegionProbe.of(kafka));
                }
            } catch (ClusterException e) {
                if (targets.contains(name)) {
                    throw new Problem(
                            "Cannot copy into " + name + " (--into leaves a region out). " + e.getMessage(), e);
                }
                LOG.warn("Cannot reach the region {} yet. {}", name, e.getMessage());
            }
        });
        Preflight.check(probes);
        return brokers;
    }

    private Map<String, KafkaAccess> parseRegions() {
        Map<String, KafkaAccess> all = new LinkedHashMap<>();
        for (String given : regions) {
            String[] parts = given.split("=", 2);
            if (parts.length < 2 || parts[1].isBlank()) {
                throw new Problem("Write each --region as NAME=HOST:PORT, such as eu=kafka-eu:9092.");
            }
            RegionNames.check(parts[0]);
            Map<String, String> properties = Optional.ofNullable(kafkaConfigs.get(parts[0]))
                    .map(TextFile::readProperties)
                    .orElse(Map.of());
            if (all.put(parts[0], new KafkaAccess(parts[1], properties)) != null) {
                throw new Problem(
                        "The region name " + parts[0] + " is given twice; give each region a name of its own.");
            }
        }
        if (all.size() < 2) {
            throw new Problem("Give --region at least twice.");
        }
        if (!all.keySet().containsAll(into) || !all.keySet().containsAll(kafkaConfigs.keySet())) {
            throw new Problem("--into and --kafka-config take the names that --region gives: "
                    + String.join(", ", all.keySet()) + ".");
        }
        return all;
    }
}
