package dev.jeton.gateway.config;

import dev.jeton.gateway.config.text.FileContent;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.gateway.config.yaml.Source;
import dev.jeton.gateway.config.yaml.ValueFiles;
import dev.jeton.gateway.realm.Settings;
import java.net.URI;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A configuration file that may change, as may the files that it takes values from. One thread calls it. */
public final class ConfigFile {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigFile.class);

    /** What the files held at one time, and the configuration or the failure that this gives. */
    private record Reading(FileContent content, ValueFiles values, Supplier<Configuration> outcome) {}

    private final Path file;
    private final URI listenUrl;
    private @Nullable Reading last;
    private @Nullable Reading changed;
    private boolean stoodStill;

    public ConfigFile(Path file, URI listenUrl) {
        this.file = file;
        this.listenUrl = listenUrl;
    }

    /**
     * Gives what {@link #hasChanged} has just seen standing still, or else what the files hold now. Throws the {@link
     * Problem} that {@code check-config} would report.
     */
    public Settings read() {
        Reading reading = stoodStill && changed != null ? changed : readNow();
        last = reading;
        changed = null;
        stoodStill = false;
        Configuration configuration = reading.outcome().get();
        configuration.warnings().forEach(warning -> LOG.warn("{}", warning));
        return configuration.settings();
    }

    /**
     * Whether any of the files differs from what was last read, and all have stood still since the previous call. Half
     * of a file can be valid: it would revoke the tokens of every client in the other half, or be taken for a secret.
     */
    public boolean hasChanged() {
        stoodStill = isCurrent(changed);
        if (!stoodStill) {
            changed = isCurrent(last) ? null : readNow();
        }
        return stoodStill;
    }

    private boolean isCurrent(@Nullable Reading reading) {
        return reading != null
                && reading.content().equals(content())
                && reading.values().areUnchanged();
    }

    // Parses at once, since only that tells which other files there are to watch.
    private Reading readNow() {
        FileContent content = content();
        ValueFiles values = new ValueFiles(file);
        try {
            Configuration configuration = Configuration.parse(
                    new Source(file.toString(), content.text(), System.getenv(), values), listenUrl);
            return new Reading(content, values, () -> configuration);
        } catch (RuntimeException e) {
            return new Reading(content, values, () -> {
                throw e;
            });
        }
    }

    private FileContent content() {
        return FileContent.of(() -> TextFile.read(file));
    }
}
