package dev.jeton.benchmarks;

import static dev.jeton.benchmarks.Figures.print;
import static dev.jeton.benchmarks.Figures.secondsSince;

import dev.jeton.benchmarks.load.Caller;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What a large registry costs, against a second Jeton whose registry has one client. */
@Command(name = "clients", description = "Issuing, memory and start time with many run-time clients.")
final class ManyClients implements Callable<Integer> {
    private static final int STARTS = 3;
    private static final int ACTIVE = 1_000;

    @Mixin
    private Method method = new Method();

    @Option(names = "--clients", description = "How many clients.")
    private int count = 100_000;

    @Override
    public Integer call() throws IOException {
        try (Node small = Subject.start("clients-one").awaitReady();
                Node large = Subject.start("clients-many").awaitReady()) {
            List<Target> one = new Administration(small).createClients(1);
            long start = System.nanoTime();
            List<Target> many = new Administration(large).createClients(count);
            print(
                    "Created at %,.0f/s. The registry is %.0f%% full",
                    count / secondsSince(start), 100 * large.metric("jeton_registry_fullness"));

            compareStarts(List.of(small, large));
            compareIssuing(one, many);
            print(
                    "Peak resident memory: %d MB with one, %d MB with %,d",
                    Subject.peakResidentMb(small.process()), Subject.peakResidentMb(large.process()), count);
        }
        return 0;
    }

    private static void compareStarts(List<Node> nodes) throws IOException {
        for (int round = 0; round < STARTS; round++) {
            for (Node node : nodes) {
                node.process().stop();
                long start = System.nanoTime();
                node.start().awaitReady();
                print(
                        "%s: ready in %.1f s, with %d MB resident",
                        node.folder().getFileName(), secondsSince(start), Subject.residentMb(node.process()));
            }
        }
    }

    private void compareIssuing(List<Target> one, List<Target> many) throws IOException {
        System.out.println(Method.HEADER);

        for (int active : List.of(1, Math.min(ACTIVE, count), count)) {
            try (Load alone = issuing(one);
                    Load among = issuing(many.subList(0, active))) {
                method.inTurns(
                        List.of("The one client", Figures.format("%,d of %,d clients", active, count)),
                        List.of(alone, among));
            }
        }
    }

    private static Load issuing(List<Target> clients) throws IOException {
        List<Caller> callers =
                clients.stream().map(client -> client.issuing(token -> {})).toList();
        Caller any = Caller.of(
                () -> callers.get(ThreadLocalRandom.current().nextInt(callers.size()))
                        .nextRequest(),
                callers.get(0)::isCorrect);
        return new Load(clients.get(0).port(), Method.CONNECTIONS, i -> any);
    }
}
