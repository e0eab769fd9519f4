package dev.jeton.launcher.host;

import dev.jeton.gateway.config.text.Problem;
import java.io.File;
import java.nio.file.Path;
import java.util.Optional;

/** Tells a full disk from other failures. Kafka and RocksDB each report one in their own way, or not at all. */
public final class FullDisk {

    /** A write that fails can leave this much free, and a broker that is stopping frees a little more. */
    private static final long LEAST_FREE_BYTES = 1 << 20;

    private FullDisk() {}

    /** The sentence for the operator, if the folder's disk is full or {@code failure} says that a disk is. */
    public static Optional<String> explain(Path folder, String failure) {
        File disk = folder.toFile();
        boolean full = failure.contains(Problem.NO_SPACE)
                || failure.contains("Disk quota exceeded")
                || (disk.getTotalSpace() > 0 && disk.getUsableSpace() < LEAST_FREE_BYTES);
        return full
                ? Optional.of("The disk that holds " + folder
                        + " is full; free some space outside that folder and start again, and nothing is lost.")
                : Optional.empty();
    }
}
