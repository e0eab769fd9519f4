package dev.jeton.system.support;

import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;

/** A wrong wall clock for chosen processes, through libfaketime. Their monotonic clock, and the machine's, stay right. */
public final class FakeClock {
    private final Path file;

    /** It starts out right. */
    public FakeClock(Path folder) {
        file = folder.resolve("clock-offset");
        set(Duration.ZERO);
    }

    /** Add this to a process's environment. */
    public Map<String, String> environment() {
        return Map.of(
                "LD_PRELOAD", library().toString(),
                "FAKETIME_TIMESTAMP_FILE", file.toString(),
                "FAKETIME_CACHE_DURATION", "1",
                "FAKETIME_DONT_FAKE_MONOTONIC", "1",
                // With this fix, the JVM's timed waits return at once.
                "FAKETIME_FORCE_MONOTONIC_FIX", "0",
                "NO_FAKE_STAT", "1");
    }

    /** Running processes see the new offset from the true time within two seconds. */
    public void set(Duration offset) {
        Path draft = Product.write(file.resolveSibling("clock-offset.new"), "%+d\n".formatted(offset.toSeconds()));
        try {
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path library() {
        try (Stream<Path> folders = Stream.concat(Stream.of(Path.of("/usr/lib")), Files.list(Path.of("/usr/lib")))) {
            return folders.map(folder -> folder.resolve("faketime/libfaketimeMT.so.1"))
                    .filter(Files::exists)
                    .findFirst()
                    .orElseThrow(() -> new IllegalStateException("This test needs libfaketime."));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
