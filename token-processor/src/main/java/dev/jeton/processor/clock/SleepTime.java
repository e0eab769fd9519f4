package dev.jeton.processor.clock;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** How long the machine has been suspended. Linux's uptime counts that time, and its monotonic clock does not. */
final class SleepTime {
    private static final Path UPTIME = Path.of("/proc/uptime");

    private SleepTime() {}

    /** From an arbitrary origin. It is always 0 on a system that does not tell. */
    static long millis() {
        try {
            String seconds = Files.readString(UPTIME).split(" ", 2)[0];
            return (long) (Double.parseDouble(seconds) * 1e3) - NANOSECONDS.toMillis(System.nanoTime());
        } catch (IOException | NumberFormatException notLinux) {
            return 0;
        }
    }
}
