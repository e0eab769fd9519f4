package dev.jeton.launcher.operator;

import static java.util.Objects.requireNonNullElse;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.launcher.broker.LocalBroker;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.KafkaOptions;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.region.MasterKeys;
import dev.jeton.processor.kafka.KafkaAccess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say which region a command is for. */
public final class RegionOptions {

    @Option(
            names = "--data-dir",
            scope = CommandLine.ScopeType.INHERIT,
            paramLabel = "DIR",
            description = "The data folder of a Jeton with an embedded broker, running or not. Default: jeton-data.")
    private @Nullable Path namedDir;

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    /** For a command that has a --data-dir of its own. */
    public static RegionOptions of(Path dataDir, KafkaOptions kafka) {
        RegionOptions options = new RegionOptions();
        options.namedDir = dataDir;
        options.kafka = kafka;

        return options;
    }

    /** Whether the flags name a cluster, or a folder in which Jeton has run. */
    public boolean namesRegion() {
        return kafka.namesCluster() || Files.isDirectory(dataDir().resolve(DataFolder.BROKER));
    }

    /** Whether the region is left to the default, with no flag or variable. */
    boolean isDefault() {
        return namedDir == null && !kafka.namesCluster();
    }

    Path dataDir() {
        return requireNonNullElse(namedDir, Path.of("jeton-data"));
    }

    public boolean isEmbedded() {
        return !kafka.namesCluster();
    }

    /** Whether {@link #with} would have to start the embedded broker. */
    public boolean isStoppedFolder() {
        try (Lifetime briefly = new Lifetime()) {
            return isEmbedded()
                    && namesRegion()
                    && DataFolder.tryLock(dataDir()).map(briefly::own).isPresent();
        }
    }

    public void with(Consumer<Region> action) {
        if (!namesRegion()) {
            throw new Problem("There is no embedded broker in " + dataDir()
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
        return MasterKeys.ofExistingRegion(Optional.of(dataDir()).filter(folder -> isEmbedded()));
    }

    private Region reach(Lifetime lifetime) {
        Optional<KafkaAccess> cluster = kafka.cluster();
        if (cluster.isPresent()) {
            return new Region(cluster.get(), this::masterKey, Optional.empty(), lifetime);
        }
        Optional<DataFolder> stopped = DataFolder.tryLock(dataDir()).map(lifetime::own);
        KafkaAccess access = stopped.map(folder -> LocalBroker.start(folder, lifetime::own))
                .orElseGet(() -> LocalBroker.running(dataDir()));
        return new Region(access, this::masterKey, stopped, lifetime);
    }
}
