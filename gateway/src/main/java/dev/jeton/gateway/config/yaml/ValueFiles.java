package dev.jeton.gateway.config.yaml;

import dev.jeton.gateway.config.text.FileContent;
import dev.jeton.gateway.config.text.ValueFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** The files that one reading of a configuration takes values from. Each is read once, so all its uses agree. */
public final class ValueFiles {
    private final Path configuration;
    private final Map<Path, FileContent> contents = new HashMap<>();

    public ValueFiles(Path configuration) {
        this.configuration = configuration;
    }

    /** Follows no link, since Kubernetes changes a file by pointing a link at a new folder. */
    Path resolve(String path) {
        return configuration.resolveSibling(path);
    }

    String read(Path file) {
        return contents.computeIfAbsent(file, ValueFiles::look).text();
    }

    /** Whether each file would give what it gave, be that a text or a failure. */
    public boolean areUnchanged() {
        return contents.entrySet().stream().allMatch(read -> look(read.getKey()).equals(read.getValue()));
    }

    private static FileContent look(Path file) {
        return FileContent.of(() -> ValueFile.read(file));
    }
}
