package dev.jeton.gateway.config.yaml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.config.text.FileContent;
import dev.jeton.gateway.config.text.ValueFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** The files that one reading of a configuration takes values from. Each is read once, so all its uses agree. */
public final class ValueFiles {
    private record Use(Path file, boolean asBytes) {}

    private final Path configuration;
    private final Map<Use, FileContent> contents = new HashMap<>();

    public ValueFiles(Path configuration) {
        this.configuration = configuration;
    }

    /** Follows no link, since Kubernetes changes a file by pointing a link at a new folder. */
    Path resolve(String path) {
        return configuration.resolveSibling(path);
    }

    String read(Path file) {
        return contents.computeIfAbsent(new Use(file, false), ValueFiles::look).text();
    }

    ByteString readBytes(Path file) {
        return ByteString.copyFrom(
                contents.computeIfAbsent(new Use(file, true), ValueFiles::look).text(), ISO_8859_1);
    }

    /** Whether each file would give what it gave, be that a text or a failure. */
    public boolean areUnchanged() {
        return contents.entrySet().stream().allMatch(read -> look(read.getKey()).equals(read.getValue()));
    }

    private static FileContent look(Use use) {
        return FileContent.of(() -> use.asBytes() ? ValueFile.readBytes(use.file()) : ValueFile.read(use.file()));
    }
}
