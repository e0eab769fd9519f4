package dev.jeton.system.faults;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Composition;
import dev.jeton.system.support.FakeClock;
import dev.jeton.system.support.Link;
import dev.jeton.system.support.Realms;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the long run breaks. The region eu has three brokers, two processors and two gateways; us has one broker and one
 * node. Each has a mirror that copies into it. Every broker fsyncs.
 */
final class TwoRegions implements AutoCloseable {
    /** One for each processor. Every partition costs the brokers time, even while it is idle. */
    private static final int PARTITIONS = 2;

    final Region eu;
    final Region us;
    final List<Mirror> mirrors;
    final Network network = new Network();

    /** Carry one region's calls to the other's gateways. */
    final List<Link> regionUrls;

    final ConfigFile firstConfig;

    private final Path folder;
    private final Map<Path, FakeClock> clocks = new HashMap<>();

    /** Those of eu. One of the three is spare at any time. */
    private final List<Node> processors;

    TwoRegions(Path folder) {
        this.folder = folder;
        List<Broker> euBrokers = brokers("eu", 3);
        processors = IntStream.rangeClosed(1, 3)
                .mapToObj(number -> node("eu", "processor-" + number, euBrokers, true, "--role", "processor"))
                .toList();
        List<Node> gateways = IntStream.rangeClosed(1, 2)
                .mapToObj(number -> node(
                        "eu", "gateway-" + number, euBrokers, true, "--role", "gateway", "--config", ConfigFile.NAME))
                .toList();
        eu = new Region("eu", PARTITIONS, euBrokers, processors.subList(0, 2), gateways, this::startSpareProcessor);

        List<Broker> usBrokers = brokers("us", 1);
        List<Node> lone = List.of(node("us", "node", usBrokers, false, "--config", ConfigFile.NAME));
        us = new Region("us", PARTITIONS, usBrokers, lone, lone, () -> {
            throw new UnsupportedOperationException("us has one node");
        });

        mirrors = List.of(mirror(us, eu), mirror(eu, us));
        regionUrls = Stream.of(eu, us)
                .map(region -> new Link(
                        InetAddress.getLoopbackAddress(),
                        Product.freePort(),
                        () -> region.anyGateway().port()))
                .toList();
        firstConfig = new ConfigFile("""
                publicUrl: %s
                regions:
                  eu: {url: "http://127.0.0.1:%d"}
                  us: {url: "http://127.0.0.1:%d"}
                """.formatted(
                        eu.anyGateway().url(),
                        regionUrls.get(0).port(),
                        regionUrls.get(1).port()));
    }

    TwoRegions up() {
        List<Broker> brokers =
                regions().stream().flatMap(region -> region.brokers().stream()).toList();
        network.expose(portsOf(brokers));
        network.expose(processors.stream().map(Node::internalPort).toList());
        brokers.forEach(Broker::start);
        brokers.forEach(Broker::awaitReady);
        gateways().forEach(firstConfig::writeFor);
        regions().forEach(region -> region.nodes().forEach(Node::start));
        regions().forEach(region -> region.nodes().forEach(Node::awaitReady));
        mirrors.forEach(Mirror::start);
        return this;
    }

    List<Region> regions() {
        return List.of(eu, us);
    }

    List<Node> gateways() {
        return regions().stream().flatMap(region -> region.gateways().stream()).toList();
    }

    /** The clock of a node of eu. */
    FakeClock clockOf(Node node) {
        return clocks.get(node.folder());
    }

    FakeClock clockOfFirstBroker() {
        return clocks.get(folder.resolve("eu-broker-1"));
    }

    /** A further gateway of eu, not yet started, that has no {@code --config}. */
    Node gatewayWithoutConfig() {
        Product.delete(folder.resolve("eu-unconfigured"));
        return node("eu", "unconfigured", eu.brokers(), false, "--role", "gateway");
    }

    static List<Integer> portsOf(List<Broker> brokers) {
        return brokers.stream()
                .map(broker -> Integer.valueOf(broker.address().split(":")[1]))
                .toList();
    }

    /** The brokers' addresses by way of the {@link Network}. */
    static String advertised(List<Broker> brokers) {
        return portsOf(brokers).stream().map(port -> Network.HOST + ":" + port).collect(Collectors.joining(","));
    }

    private Node startSpareProcessor() {
        Node spare = processors.stream()
                .filter(node -> !eu.processors().contains(node))
                .findFirst()
                .orElseThrow();
        Product.delete(spare.dataDir());
        return spare.start();
    }

    private List<Broker> brokers(String region, int count) {
        List<Integer> controllerPorts =
                Stream.generate(Product::freePort).limit(count).toList();
        String voters = IntStream.range(0, count)
                .mapToObj(index -> (index + 1) + "@127.0.0.1:" + controllerPorts.get(index))
                .collect(Collectors.joining(","));
        List<Broker> brokers = new ArrayList<>();
        for (int id = 1; id <= count; id++) {
            int port = Product.freePort();
            Map<String, String> settings = count == 1 ? new HashMap<>() : replicated();
            settings.put("node.id", "" + id);
            settings.put("controller.quorum.voters", voters);
            settings.put(
                    "listeners",
                    "BROKER://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d".formatted(port, controllerPorts.get(id - 1)));
            settings.put("advertised.listeners", "BROKER://" + Network.HOST + ":" + port);
            Path own = folder.resolve(region + "-broker-" + id);
            Map<String, String> environment = new HashMap<>(Product.SHORT_LIVED);
            if (count > 1 && id == 1) {
                environment.putAll(newClock(own).environment());
            }
            brokers.add(new Broker(own, port, environment, settings));
        }
        return brokers;
    }

    /** As in {@code docker-compose.yml}. */
    private static Map<String, String> replicated() {
        return new HashMap<>(Map.of(
                "offsets.topic.replication.factor", "3",
                "transaction.state.log.replication.factor", "3",
                "transaction.state.log.min.isr", "2",
                "min.insync.replicas", "2",
                "broker.session.timeout.ms", "4000",
                "broker.heartbeat.interval.ms", "500",
                "log.index.interval.bytes", "4096"));
    }

    /** @param breakable whether it gets a clock and links of its own */
    private Node node(String region, String name, List<Broker> brokers, boolean breakable, String... more) {
        Path own = folder.resolve(region + "-" + name);
        Map<String, String> environment = Realms.environment();
        environment.put("JETON_MASTER_KEY", Composition.MASTER_KEY);
        if (breakable) {
            environment.putAll(newClock(own).environment());
            joinNetwork(own, environment);
        }
        List<String> flags = new ArrayList<>(List.of(more));
        flags.addAll(List.of("--region", region, "--kafka", advertised(brokers)));
        flags.addAll(List.of("--partitions", "" + PARTITIONS, "--advertised-host", Network.HOST));
        return new Node(own, environment, flags);
    }

    private Mirror mirror(Region source, Region target) {
        Path own = folder.resolve(target.name() + "-mirror");
        Map<String, String> environment = new HashMap<>(Product.SHORT_LIVED);
        joinNetwork(own, environment);
        return new Mirror(own, environment, source, target);
    }

    private FakeClock newClock(Path own) {
        return clocks.computeIfAbsent(own, FakeClock::new);
    }

    private void joinNetwork(Path own, Map<String, String> environment) {
        environment.merge("JETON_JAVA_OPTS", network.join(own), (options, more) -> options + " " + more);
    }

    @Override
    public void close() {
        mirrors.forEach(Mirror::close);
        processors.forEach(Node::close);
        gateways().forEach(Node::close);
        regions().forEach(region -> region.brokers().forEach(Broker::close));
        regionUrls.forEach(Link::close);
        network.close();
    }
}
