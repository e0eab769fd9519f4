package dev.jeton.benchmarks;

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
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Jeton and its peers under the same load. All run throughout, and take turns at each workload. */
@Command(
        name = "compare",
        description = "Jeton beside Spring Authorization Server and Keycloak. Needs PostgreSQL's programs.")
final class Comparison implements Callable<Integer> {
    private static final String JETON = "Jeton";

    @Mixin
    private Method method = new Method();

    @Option(names = "--postgres", description = "The folder with initdb and postgres.")
    private Path postgres = Path.of("/usr/lib/postgresql/15/bin");

    @Option(names = "--chart", description = "Where to write the chart.")
    private Path chart = Product.CHECKOUT.resolve("benchmarks/target/comparison.svg");

    @Option(names = "--workloads", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
    private List<Workload> workloads = List.of(Workload.values());

    private final Map<String, Map<String, Double>> rates = new LinkedHashMap<>();
    private final List<String> summary = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        try (Server spring = new Spring(postgres, Subject.folder("spring"));
                Server keycloak = new Keycloak(postgres, Subject.folder("keycloak"));
                Server jeton = Subject.asServer(Subject.start("compare").awaitReady())) {
            System.out.println("On Java " + Runtime.version() + ". Rates are of single requests.\n\n" + Method.HEADER);
            for (Workload workload : workloads) {
                Map<String, Load> loads = new LinkedHashMap<>();
                workload.on(spring).ifPresent(load -> loads.put("Spring", load));
                workload.on(keycloak).ifPresent(load -> loads.put("Keycloak", load));
                loads.put(JETON, workload.on(jeton).orElseThrow());
                compare(workload, loads);
                for (Load load : loads.values()) {
                    load.close();
                }
            }
            if (workloads.contains(Workload.INTROSPECT_REFERENCE)) {
                measureEmptyRoute(jeton);
            }
        }
        measureBareProducer();
        System.out.println(
                "\n| Workload | Faster peer | Jeton's ratio | At requests/s | Its p99 ms | Jeton's p99 ms |\n|---|---|--:|--:|--:|--:|");
        summary.forEach(System.out::println);
        Product.write(chart, Chart.of(rates, JETON));
        return 0;
    }

    /** Jeton is the last of the loads. */
    private void compare(Workload workload, Map<String, Load> byServer) throws IOException {
        List<String> names = List.copyOf(byServer.keySet());
        List<Load> loads = List.copyOf(byServer.values());
        List<Double> peaks =
                method
                        .inTurns(
                                names.stream()
                                        .map(name -> workload.title + ", " + name)
                                        .toList(),
                                loads)
                        .stream()
                        .map(result -> result.median().rate())
                        .toList();
        int jeton = names.size() - 1;
        int peer = peaks.indexOf(Collections.max(peaks.subList(0, jeton)));
        double half = peaks.get(peer) / 2;
        List<Method.Result> scheduled = method.onSchedule(half, List.of(loads.get(peer), loads.get(jeton)));
        summary.add(Figures.format(
                "| %s | %s | %.1f | %,.0f | %s | %s |",
                workload.title,
                names.get(peer),
                peaks.get(jeton) / peaks.get(peer),
                half,
                scheduled.get(0).p99(),
                scheduled.get(1).p99()));
        for (int i = 0; i < names.size(); i++) {
            rates.computeIfAbsent(workload.title, title -> new LinkedHashMap<>())
                    .put(names.get(i), peaks.get(i) / workload.requests());
        }
    }

    private void measureEmptyRoute(Server jeton) throws IOException {
        int port = Product.freePort();
        byte[] request = Caller.post(
                URI.create("http://127.0.0.1:" + port + "/"), "Basic " + Subject.SECRET, "token=" + Subject.SECRET);
        Child server = EmptyRoute.start(Subject.folder("empty"), port);
        try (server;
                Load empty = new Load(port, Method.CONNECTIONS, i -> Caller.of(() -> request, "{}"::equals));
                Load introspection = Workload.INTROSPECT_REFERENCE.on(jeton).orElseThrow()) {
            method.inTurns(
                    List.of("An empty Micronaut route", "Introspect a reference, in turns with that"),
                    List.of(empty, introspection));
        }
    }

    private void measureBareProducer() throws IOException {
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
