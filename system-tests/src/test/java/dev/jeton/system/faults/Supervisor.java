package dev.jeton.system.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Ends processes on purpose, and fails the run when one ends otherwise. For the thread that inflicts the faults. */
final class Supervisor {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Supplier<List<Child>> processes;
    private final Set<Child> meantToEnd = new HashSet<>();

    /** @param processes the latest process of everything that should be running */
    Supervisor(Supplier<List<Child>> processes) {
        this.processes = processes;
    }

    void checkExits() {
        for (Child process : processes.get()) {
            if (!process.isAlive() && !meantToEnd.contains(process)) {
                throw new AssertionError("A process has exited unexpectedly, with %d:%n%s"
                        .formatted(process.awaitExit(), process.output()));
            }
        }
    }

    void kill(Child process) {
        expectExit(process);
        process.kill();
    }

    void stop(Child process) {
        expectExit(process);
        assertThat(process.stop())
                .as("the exit status after SIGTERM, with the output:%n%s", process.output())
                .isZero();
    }

    void restart(Node node) {
        stop(node.process());
        node.start().awaitReady();
    }

    void expectExit(Child process) {
        checkExits();
        meantToEnd.add(process);
    }

    /** Waits until the condition holds, which it does not while it cannot connect. */
    void await(String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!holds(condition)) {
            checkExits();
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new AssertionError("Waited %d s for %s.".formatted(PATIENCE.toSeconds(), what));
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(50));
        }
    }

    /** Lets a fault last. */
    void hold(Duration time) {
        long start = System.nanoTime();
        await("time to pass", () -> System.nanoTime() - start > time.toNanos());
    }

    private static boolean holds(BooleanSupplier condition) {
        try {
            return condition.getAsBoolean();
        } catch (UncheckedIOException unreachable) {
            return false;
        }
    }
}
