package dev.jeton.launcher.config;

import dev.jeton.launcher.host.DataFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where a node's files are. */
public final class ConfigOptions {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "The configuration. Default: jeton.yaml in the data folder.")
    private @Nullable Path config;

    @Option(names = "--data-dir", paramLabel = "DIR", description = "The data folder. Default: jeton-data.")
    private Path dataDir = Path.of("jeton-data");

    public Path dataDir() {
        return dataDir;
    }

    public Path file() {
        return config == null ? dataDir.resolve(DataFolder.CONFIG) : config;
    }

    public boolean isDefault() {
        return config == null;
    }

    /** Whether there is no configuration yet: none named, and none in the data folder. */
    public boolean isFirstRun() {
        return config == null && !Files.exists(file());
    }
}
