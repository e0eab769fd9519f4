package dev.jeton.launcher.install;

import static java.util.Objects.requireNonNull;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs {@code jeton share-classes} beside a server that has started without an archive, so that the next start is faster. */
public record BackgroundSharing(Process process) implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BackgroundSharing.class);
    private static final Path NICE = Path.of("/usr/bin/nice");

    /** With less, the further JVMs could get this one killed. In a container, its own limit counts. */
    private static final long LEAST_MEMORY_BYTES = 2L << 30;

    /** Empty if there is no need, or no room. {@code bin/jeton} says whether there is a need. */
    public static Optional<BackgroundSharing> startIfUseful() {
        if (!Boolean.getBoolean("jeton.shareClasses") || totalMemory() < LEAST_MEMORY_BYTES) {
            return Optional.empty();
        }
        Path lib = requireNonNull(ShareClassesCommand.archive().getParent());
        if (!Files.isWritable(lib)) {
            return Optional.empty();
        }
        List<String> command = Stream.concat(
                        Stream.of(NICE).filter(Files::isExecutable).map(Path::toString),
                        Stream.of(
                                lib.resolveSibling("bin/jeton").toString(),
                                "share-classes",
                                ShareClassesCommand.UNLESS_BUSY))
                .toList();
        try {
            return Optional.of(new BackgroundSharing(ShareClassesCommand.apart(command, lib)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()));
        } catch (IOException e) {
            LOG.debug("Cannot archive the classes.", e);
            return Optional.empty();
        }
    }

    private static long totalMemory() {
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    }

    @Override
    public void close() {
        process.destroy();
    }
}
