package dev.jeton.launcher.operator;

import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.launcher.broker.LocalBroker;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.host.Problem;
import dev.jeton.launcher.host.TextFile;
import dev.jeton.launcher.serve.MasterKeys;
import dev.jeton.processor.kafka.KafkaAccess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that say which region a command is for. */
public final class RegionOptions {

    @Option(
            names = "--data-dir",
            scope = CommandLine.ScopeType.INHERIT,
            paramLabel = "DIR",
            description = "The data folder of a Jeton with an embedded broker, running or not. Default: jeton-data.")
    private Path dataDir = Path.of("jeton-data");

    @Option(
            names = "--kafka",
            scope = CommandLine.ScopeType.INHERIT,
            paramLabel = "HOST:PORT",
            description = "A cluster's Kafka instead. Needs JETON_MASTER_KEY.")
    private @Nullable String kafka;

    @Option(
            names = "--kafka-config",
            scope = CommandLine.ScopeType.INHERIT,
            paramLabel = "FILE",
            description = "Kafka client properties, such as TLS and SASL.")
    private @Nullable Path kafkaConfig;

    /** For a command that has these flags under other descriptions. */
    public static RegionOptions of(Path dataDir, @Nullable String kafka, @Nullable Path kafkaConfig) {
        RegionOptions options = new RegionOptions();
        options.dataDir = dataDir;
        options.kafka = kafka;
        options.kafkaConfig = kafkaConfig;
        return options;
    }

    /** Whether the flags name a cluster, or a folder in which Jeton has run. */
    public boolean namesRegion() {
        return kafka != null || Files.isDirectory(dataDir.resolve(DataFolder.BROKER));
    }

    public boolean isEmbedded() {
        return kafka == null;
    }

    public void with(Consumer<Region> action) {
        if (!namesRegion()) {
            throw new Problem("There is no embedded broker in " + dataDir
                    + "; name Jeton's folder with --data-dir, or its cluster with --kafka.");
        }
        withNewOrExisting(action);
    }

    public void withNewOrExisting(Consumer<Region> action) {
        try (Lifetime lifetime = new Lifetime()) {
            action.accept(reach(lifetime));
        }
    }

    public MasterKey masterKey() {
        if (kafka != null) {
            return MasterKeys.required();
        }
        return MasterKeys.fromEnvironment().orElseGet(() -> MasterKeys.read(dataDir.resolve(DataFolder.MASTER_KEY)));
    }

    private Region reach(Lifetime lifetime) {
        if (kafka != null) {
            KafkaAccess access =
                    new KafkaAccess(kafka, kafkaConfig == null ? Map.of() : TextFile.readProperties(kafkaConfig));
            return new Region(access, this::masterKey, Optional.empty(), lifetime);
        }
        Optional<DataFolder> stopped = DataFolder.tryLock(dataDir).map(lifetime::own);
        KafkaAccess access = stopped.map(folder -> LocalBroker.start(folder, lifetime::own))
                .orElseGet(() -> LocalBroker.running(dataDir));
        return new Region(access, this::masterKey, stopped, lifetime);
    }
}
