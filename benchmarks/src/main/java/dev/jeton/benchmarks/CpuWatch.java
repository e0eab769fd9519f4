package dev.jeton.benchmarks;

import dev.jeton.system.harness.Child;
import java.time.Duration;

/** A stopwatch for the CPU time of a process. */
final class CpuWatch {
    private final Child process;
    private final Duration atStart;

    CpuWatch(Child process) {
        this.process = process;
        this.atStart = total(process);
    }

    /** Waits for that long, and gives what the process used meanwhile. */
    static double percentOfACore(Child process, Duration during) throws InterruptedException {
        CpuWatch watch = new CpuWatch(process);
        Thread.sleep(during.toMillis());
        return 100.0 * watch.used().toMillis() / during.toMillis();
    }

    long microsForEachOf(long count) {
        return used().dividedBy(count).toNanos() / 1_000;
    }

    private Duration used() {
        return total(process).minus(atStart);
    }

    private static Duration total(Child process) {
        return ProcessHandle.of(process.pid())
                .flatMap(handle -> handle.info().totalCpuDuration())
                .orElseThrow();
    }
}
