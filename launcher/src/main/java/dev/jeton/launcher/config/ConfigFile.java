package dev.jeton.launcher.config;

import dev.jeton.gateway.realm.Settings;
import dev.jeton.launcher.host.Problem;
import dev.jeton.launcher.host.TextFile;
import java.net.URI;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A configuration file that may change. One thread calls it. */
public final class ConfigFile {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigFile.class);

    private final Path file;
    private final URI listenUrl;
    private String settled = "";
    private String latest = "";

    public ConfigFile(Path file, URI listenUrl) {
        this.file = file;
        this.listenUrl = listenUrl;
    }

    /** Throws the {@link Problem} that {@code check-config} would report. */
    public Settings read() {
        settled = latest;
        Source source = Source.of(file);
        settled = source.text();
        latest = settled;
        Configuration configuration = Configuration.parse(source, listenUrl);
        configuration.warnings().forEach(warning -> LOG.warn("{}", warning));
        return configuration.settings();
    }

    /**
     * Whether it differs from what was last read, and has stood still since the previous call. Half of a file can be
     * valid, and would revoke the tokens of every client in the other half.
     */
    public boolean hasChanged() {
        String previous = latest;
        try {
            latest = TextFile.read(file);
        } catch (Problem unreadable) {
            latest = String.valueOf(unreadable.getMessage());
        }
        return latest.equals(previous) && !latest.equals(settled);
    }
}
