package dev.jeton.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.jeton.benchmarks.load.Caller;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.peers.BareProducer;
import dev.jeton.benchmarks.peers.EmptyRoute;
import dev.jeton.benchmarks.peers.Keycloak;
import dev.jeton.benchmarks.peers.Server;
import dev.jeton.benchmarks.peers.Spring;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Jeton and its peers, one after the other, under the same load. */
@Command(
        name = "compare",
        description = "Jeton beside Spring Authorization Server and Keycloak. Needs PostgreSQL's programs.")
final class Comparison implements Callable<Integer> {
    private static final String JETON = "Jeton";

    /** A server's peak, and its p99 on a fixed schedule. */
    private record Score(Method.Result peak, double scheduledRate, Method.Result scheduled) {
        double rate() {
            return peak.median().rate();
        }
    }

    @Mixin
    private Method method = new Method();

    @Option(names = "--postgres", description = "The folder with initdb and postgres.")
    private Path postgres = Path.of("/usr/lib/postgresql/15/bin");

    @Option(names = "--chart", description = "Where to write the chart.")
    private Path chart = Product.CHECKOUT.resolve("benchmarks/target/comparison.svg");

    private final Map<Workload, Map<String, Score>> scores = new EnumMap<>(Workload.class);

    @Override
    public Integer call() throws IOException {
        System.out.println(Method.HEADER);
        measure("Spring", new Spring(postgres, Subject.folder("spring")));
        measure("Keycloak", new Keycloak(postgres, Subject.folder("keycloak")));
        measure(JETON, Subject.asServer(Subject.start("compare").awaitReady()));
        measureLimits();

        System.out.println(
                "\n| Workload | Faster peer | Jeton's ratio | At /s | Its p99 ms | Jeton's p99 ms |\n|---|---|--:|--:|--:|--:|");
        Map<String, Map<String, Double>> rates = new LinkedHashMap<>();
        scores.forEach((workload, byServer) -> {
            Map.Entry<String, Score> peer = fasterPeer(workload).orElseThrow();
            Score jeton = requireNonNull(byServer.get(JETON));
            Figures.print(
                    "| %s | %s | %.1f | %,.0f | %s | %s |",
                    workload.title,
                    peer.getKey(),
                    jeton.rate() / peer.getValue().rate(),
                    jeton.scheduledRate(),
                    peer.getValue().scheduled().p99(),
                    jeton.scheduled().p99());
            byServer.forEach((name, score) -> rates.computeIfAbsent(workload.title, title -> new LinkedHashMap<>())
                    .put(name, score.rate()));
        });
        Product.write(chart, Chart.of(rates, JETON));
        return 0;
    }

    private void measure(String name, Server server) throws IOException {
        try (server) {
            for (Workload workload : Workload.values()) {
                try (Load load = workload.on(server).orElse(null)) {
                    if (load != null) {
                        Method.Result peak = method.measure(workload.title + ", " + name, load);
                        double half = (name.equals(JETON)
                                        ? fasterPeer(workload)
                                                .orElseThrow()
                                                .getValue()
                                                .rate()
                                        : peak.median().rate())
                                / 2;
                        scores.computeIfAbsent(workload, key -> new LinkedHashMap<>())
                                .put(name, new Score(peak, half, method.onSchedule(half, load)));
                    }
                }
            }
        }
    }

    private Optional<Map.Entry<String, Score>> fasterPeer(Workload workload) {
        return scores.getOrDefault(workload, Map.of()).entrySet().stream()
                .filter(score -> !score.getKey().equals(JETON))
                .max(Comparator.comparingDouble(score -> score.getValue().rate()));
    }

    private void measureLimits() throws IOException {
        int port = Product.freePort();
        Child empty = EmptyRoute.start(Subject.folder("empty"), port);
        try (empty) {
            byte[] request = Caller.post(
                    URI.create("http://127.0.0.1:" + port + "/"), "Basic " + Subject.SECRET, "token=" + Subject.SECRET);
            method.measure("An empty Micronaut route", port, i -> Caller.of(() -> request, "{}"::equals));
        }
        try (BareProducer producer = new BareProducer(Subject.folder("bare"))) {
            double[] rates = DoubleStream.generate(() -> producer.rate(Method.CONNECTIONS, method.runTime()))
                    .limit(6)
                    .skip(3)
                    .sorted()
                    .toArray();
            Figures.print("| A bare fsynced Kafka producer | %,.0f | %,.0f-%,.0f | | |", rates[1], rates[0], rates[2]);
        }
    }
}
