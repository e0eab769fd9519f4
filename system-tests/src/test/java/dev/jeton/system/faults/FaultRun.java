package dev.jeton.system.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Saboteur.Fault;
import dev.jeton.system.support.Composition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Clients work while faults are inflicted, and then the checker reads their history. */
public final class FaultRun {
    private record Window(Fault fault, long start, long end) {
        boolean covers(Operation operation) {
            return operation.end() >= start && operation.start() <= end;
        }
    }

    private static final int OPERATIONS_BETWEEN_FAULTS = 500;

    private final List<Window> windows = new ArrayList<>();
    private final List<Operation> history = new ArrayList<>();
    private final List<Duration> failovers = new ArrayList<>();

    private FaultRun() {}

    /** Takes the kinds of fault in a seeded order, each as often as the others. Fails on any violation. */
    public static FaultRun run(Composition cluster, long seed, int faults, int operations) throws Exception {
        FaultRun run = new FaultRun();
        Saboteur saboteur = new Saboteur(cluster, seed);
        try (Clients clients = new Clients(saboteur::gateways, seed)) {
            for (Fault fault : schedule(seed, faults)) {
                awaitOperations(
                        clients,
                        clients.operations.get() + Math.max(OPERATIONS_BETWEEN_FAULTS, operations / faults / 2));
                long start = System.nanoTime();
                saboteur.inflict(fault);
                run.windows.add(new Window(fault, start, System.nanoTime()));
                System.out.printf("%s took %.1f s%n", fault, (System.nanoTime() - start) / 1e9);
            }
            awaitOperations(clients, operations);
            clients.finishWithAudit();
            run.history.addAll(clients.history);
        }
        run.failovers.addAll(saboteur.failovers);
        System.out.println(run.report(seed));
        assertThat(Checker.check(run.history))
                .as("violations with seed %d", seed)
                .isEmpty();
        return run;
    }

    private static List<Fault> schedule(long seed, int faults) {
        Random random = new Random(seed);
        List<Fault> schedule = new ArrayList<>();
        while (schedule.size() < faults) {
            List<Fault> round = Stream.of(Fault.values())
                    .filter(fault -> fault.name().matches(System.getProperty("only", ".*")))
                    .collect(Collectors.toList());
            Collections.shuffle(round, random);
            schedule.addAll(round);
        }
        return schedule.subList(0, faults);
    }

    private static void awaitOperations(Clients clients, int count) {
        await().atMost(Duration.ofMinutes(15)).until(() -> clients.operations.get() >= count);
    }

    private String report(long seed) {
        StringBuilder report = new StringBuilder("Seed %d: %d faults, %,d operations and %,d audits%n"
                .formatted(
                        seed,
                        windows.size(),
                        history.stream()
                                .filter(operation -> operation.kind() != Kind.AUDIT)
                                .count(),
                        history.stream()
                                .filter(operation -> operation.kind() == Kind.AUDIT)
                                .count()));
        report.append(
                "| Fault | Times | Requests meanwhile | Failed | Of those, issues | Slowest answer |\n|---|--:|--:|--:|--:|--:|\n");
        windows.stream()
                .collect(Collectors.groupingBy(Window::fault, TreeMap::new, Collectors.toList()))
                .forEach((fault, times) -> {
                    List<Operation> during = history.stream()
                            .filter(operation -> times.stream().anyMatch(window -> window.covers(operation)))
                            .toList();
                    report.append("| %s | %d | %,d | %d | %d | %.1f s |%n"
                            .formatted(
                                    fault,
                                    times.size(),
                                    during.size(),
                                    during.stream().filter(Operation::failed).count(),
                                    during.stream()
                                            .filter(operation -> operation.failed() && operation.kind() == Kind.ISSUE)
                                            .count(),
                                    during.stream()
                                                    .mapToLong(operation -> operation.end() - operation.start())
                                                    .max()
                                                    .orElse(0)
                                            / 1e9));
                });
        return report + "Failover after kill -9, in seconds: "
                + failovers.stream()
                        .sorted()
                        .map(time -> "%.1f".formatted(time.toMillis() / 1e3))
                        .toList();
    }
}
