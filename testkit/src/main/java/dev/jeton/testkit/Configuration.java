package dev.jeton.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The configuration that a test has given. */
sealed interface Configuration {
    /** Returns the file for {@code --config}, which it may write into {@code scratch}. */
    Path toFile(Path scratch) throws IOException;

    record Text(String yaml) implements Configuration {
        @Override
        public Path toFile(Path scratch) throws IOException {
            return Files.writeString(scratch.resolve("jeton.yaml"), yaml);
        }
    }

    record File(Path path) implements Configuration {
        @Override
        public Path toFile(Path scratch) {
            return path.toAbsolutePath();
        }
    }
}
