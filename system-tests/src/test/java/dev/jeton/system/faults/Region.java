package dev.jeton.system.faults;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Composition;
import dev.jeton.system.support.Kafka;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One region's processes. A node of both roles is among the processors and the gateways. */
final class Region {
    private final String name;
    private final int partitions;
    private final List<Broker> brokers;
    private final List<Node> processors;
    private final List<Node> gateways;
    private final List<Node> inService;
    private final Supplier<Node> newProcessor;

    /**
     * @param brokers in the order of their ids, from 1
     * @param newProcessor starts a processor that has no state
     */
    Region(
            String name,
            int partitions,
            List<Broker> brokers,
            List<Node> processors,
            List<Node> gateways,
            Supplier<Node> newProcessor) {
        this.name = name;
        this.partitions = partitions;
        this.brokers = brokers;
        this.processors = new ArrayList<>(processors);
        this.gateways = gateways;
        this.inService = new CopyOnWriteArrayList<>(gateways);
        this.newProcessor = newProcessor;
    }

    static Region of(Composition cluster) {
        AtomicInteger added = new AtomicInteger();
        return new Region(
                "default",
                4,
                List.copyOf(cluster.brokers().values()),
                cluster.running("processor"),
                cluster.running("gateway"),
                () -> cluster.add("processor-added-" + added.incrementAndGet(), "processor-1"));
    }

    String name() {
        return name;
    }

    int partitions() {
        return partitions;
    }

    List<Broker> brokers() {
        return brokers;
    }

    /** The oldest first. */
    List<Node> processors() {
        return List.copyOf(processors);
    }

    List<Node> gateways() {
        return gateways;
    }

    List<Node> nodes() {
        return Stream.concat(processors.stream(), gateways.stream()).distinct().toList();
    }

    /** The gateways that a load balancer would send requests to. Any thread may ask. */
    List<Node> inService() {
        return List.copyOf(inService);
    }

    Node anyGateway() {
        return inService.get(0);
    }

    /** Keeps one of several gateways from the clients while {@code restart} runs. */
    void outOfService(Node gateway, Runnable restart) {
        inService.remove(gateway);
        restart.run();
        inService.add(gateway);
    }

    Node addProcessor() {
        Node added = newProcessor.get();
        processors.add(added);
        return added;
    }

    void removeProcessor(Node stopped) {
        processors.remove(stopped);
    }

    String bootstrapServers() {
        return brokers.stream().map(Broker::address).collect(Collectors.joining(","));
    }

    Kafka kafka() {
        return Kafka.at(bootstrapServers());
    }
}
