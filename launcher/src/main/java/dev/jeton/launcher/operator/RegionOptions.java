package dev.jeton.launcher.operator;

import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.launcher.broker.LocalBroker;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.host.Problem;
import dev.jeton.launcher.host.TextFile;
import dev.jeton.launcher.serve.MasterKeys;
import dev.jeton.processor.KafkaSession;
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
final class RegionOptions {
    /**
     * A region that has been reached.
     *
     * @param stoppedFolder the data folder, if this command has had to start its embedded broker
     */
    record Region(KafkaSession kafka, MasterKey master, Optional<DataFolder> stoppedFolder) {
        KeyRing keys() {
            return KeyRing.openExisting(kafka.keysTopic(), master);
        }
    }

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

    boolean isEmbedded() {
        return kafka == null;
    }

    void with(Consumer<Region> action) {
        try (Lifetime lifetime = new Lifetime()) {
            action.accept(reach(lifetime));
        }
    }

    private Region reach(Lifetime lifetime) {
        if (kafka != null) {
            MasterKey master = MasterKeys.required();
            KafkaAccess access =
                    new KafkaAccess(kafka, kafkaConfig == null ? Map.of() : TextFile.readProperties(kafkaConfig));
            return new Region(lifetime.own(new KafkaSession(access)), master, Optional.empty());
        }
        if (!Files.isDirectory(dataDir.resolve(DataFolder.BROKER))) {
            throw new Problem("There is no embedded broker in " + dataDir
                    + "; name Jeton's folder with --data-dir, or its cluster with --kafka.");
        }
        MasterKey master =
                MasterKeys.fromEnvironment().orElseGet(() -> MasterKeys.read(dataDir.resolve(DataFolder.MASTER_KEY)));
        Optional<DataFolder> stopped = DataFolder.tryLock(dataDir).map(lifetime::own);
        KafkaAccess access = stopped.map(folder -> LocalBroker.start(folder, lifetime::own))
                .orElseGet(() -> LocalBroker.running(dataDir));
        return new Region(lifetime.own(new KafkaSession(access)), master, stopped);
    }
}
