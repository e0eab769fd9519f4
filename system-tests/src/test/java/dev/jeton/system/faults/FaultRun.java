package dev.jeton.system.faults;

import dev.jeton.system.faults.Checker.Violation;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Composition;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Clients work while faults are inflicted, and then the checker reads their history. Any violation fails it. */
public final class FaultRun {
    private static final int LEAST_OPERATIONS_BETWEEN_FAULTS = 200;

    /** Longer than the regions take to judge a token that both have spent. */
    private static final Duration JUDGEMENT = Duration.ofSeconds(4);

    private final Stage stage;
    private final Saboteur saboteur;
    private final long seed;
    private final Report report = new Report();

    FaultRun(Stage stage, Saboteur saboteur, long seed) {
        this.stage = stage;
        this.saboteur = saboteur;
        this.seed = seed;
    }

    /** A run on one cluster, with only the faults of processes, each as often as the others. */
    public static void run(Composition cluster, long seed, int faults, int operations) {
        Stage stage = Stage.of(List.of(Region.of(cluster)), List.of(), seed);
        Saboteur saboteur = new Saboteur(stage);
        new FaultRun(stage, saboteur, seed)
                .run(Fault.schedule(saboteur.kinds(), seed, faults), operations, Integer.MAX_VALUE);
    }

    /** Goes on until the faults are over and the clients have made that many requests. */
    void run(List<Fault> schedule, int operations, int perSecond) {
        stage.probes().awaitKeys();
        Map<String, Supplier<List<Node>>> gateways = new LinkedHashMap<>();
        stage.regions().forEach(region -> gateways.put(region.name(), region::inService));
        List<Violation> violations;
        try (Clients clients = new Clients(gateways, perSecond, seed);
                OfflineApis apis = new OfflineApis(stage.regions(), clients, seed);
                ClientChurn churn = new ClientChurn(stage.regions(), clients.history, seed)) {
            try {
                inflict(schedule, clients, operations);
                audit(clients, apis, churn);
            } catch (RuntimeException | AssertionError failure) {
                // Only a lead, since the requests that are still under way are missing and could explain an answer.
                List<Operation> partial = List.copyOf(clients.history);
                System.out.println(report.summary(seed, partial, saboteur.failovers()));
                System.out.println("Possible violations so far: " + report.violations(Checker.check(partial)));
                throw failure;
            }
            System.out.println(report.summary(seed, clients.history, saboteur.failovers()));
            violations = Checker.check(clients.history);
            System.out.println("Violations with seed " + seed + ": " + report.violations(violations));
        }
        if (!violations.isEmpty()) {
            throw new AssertionError("Violations with seed " + seed + ": " + report.violations(violations));
        }
    }

    private void inflict(List<Fault> schedule, Clients clients, int operations) {
        for (Fault fault : schedule) {
            awaitOperations(clients, clients.operations.get() + LEAST_OPERATIONS_BETWEEN_FAULTS);
            long start = System.nanoTime();
            try {
                String target = saboteur.inflict(fault);
                Operation convergence = stage.probes().awaitConvergence();
                clients.history.add(convergence);
                System.out.println(report.healed(fault, target, start, convergence.start()));
            } catch (RuntimeException | AssertionError failure) {
                throw new AssertionError(fault + " did not heal, with seed " + seed + ". " + failure, failure);
            }
        }
        awaitOperations(clients, operations);
    }

    private void audit(Clients clients, OfflineApis apis, ClientChurn churn) {
        clients.finish();
        churn.finish();
        stage.probes().awaitConvergence();
        // This also outlasts the verifiers' staleness bound.
        stage.supervisor().hold(JUDGEMENT);
        clients.history.add(stage.probes().awaitConvergence());
        clients.finishWithAudit();
        apis.finishWithAudit();
        System.out.println(churn.audit());
        saboteur.audit();
        stage.supervisor().checkExits();
    }

    // In steps, so that only clients that have stalled run out of patience.
    private void awaitOperations(Clients clients, int count) {
        while (clients.operations.get() < count) {
            int step = Math.min(count, clients.operations.get() + 1_000);
            stage.supervisor().await("the clients to go on", () -> {
                clients.checkRunning();
                return clients.operations.get() >= step;
            });
        }
    }
}
