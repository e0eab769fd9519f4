package dev.jeton.gateway.config.yaml;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.config.text.Problem;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * A file whose path is a key's value. The path is relative to the configuration's folder, and a change to a file that has
 * been read counts as a change to the configuration.
 */
public record NamedFile(Value value, ValueFiles files, Path path) {
    /** Refuses a value that did not come from the operator's own file, since an administrator of a realm must not read files. */
    public static NamedFile of(Value value) {
        ValueFiles files =
                value.source().files().orElseThrow(() -> value.error("only the configuration file can name a file."));
        try {
            return new NamedFile(value, files, files.resolve(value.text().strip()));
        } catch (InvalidPathException e) {
            throw value.error("this cannot be a path (" + e.getReason() + ").");
        }
    }

    public String text() {
        return reading(() -> files.read(path));
    }

    public ByteString bytes() {
        return reading(() -> files.readBytes(path));
    }

    private <T> T reading(Supplier<T> read) {
        try {
            return read.get();
        } catch (Problem unreadable) {
            throw value.error(String.valueOf(unreadable.getMessage()));
        }
    }
}
