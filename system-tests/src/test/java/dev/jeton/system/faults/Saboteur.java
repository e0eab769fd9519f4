package dev.jeton.system.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Composition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.TopicPartitionInfo;

/** Breaks a cluster in one way at a time, and mends it again. It only touches processes that the test started. */
final class Saboteur {
    enum Fault {
        KILL_PROCESSOR,
        PAUSE_PROCESSOR,
        KILL_GATEWAY,
        KILL_LEADING_BROKER,
        WIPE_STATE,
        ADD_PROCESSOR,
        ROLLING_RESTART
    }

    /** From a processor's kill until each of its partitions answered again. */
    final List<Duration> failovers = new ArrayList<>();

    private final Composition cluster;
    private final Random random;
    private final List<Node> gateways;
    private final Collection<String> probes;
    private int added;

    Saboteur(Composition cluster, long seed) {
        this.cluster = cluster;
        this.random = new Random(seed);
        this.gateways = new CopyOnWriteArrayList<>(cluster.running("gateway"));
        Map<Integer, String> byPartition = new HashMap<>();
        while (byPartition.size() < 4) {
            String token = prober().token();
            byPartition.put(Base64.getUrlDecoder().decode(token)[2] & 3, token);
        }
        probes = byPartition.values();
    }

    /** Those that a load balancer would send requests to. */
    List<Node> gateways() {
        return List.copyOf(gateways);
    }

    void inflict(Fault fault) throws Exception {
        switch (fault) {
            case KILL_PROCESSOR, WIPE_STATE -> killProcessor(fault == Fault.WIPE_STATE);
            case PAUSE_PROCESSOR -> pauseProcessor();
            case KILL_GATEWAY -> killGateway();
            case KILL_LEADING_BROKER -> killLeadingBroker();
            case ADD_PROCESSOR -> addProcessor();
            case ROLLING_RESTART -> cluster.running("processor").forEach(Saboteur::restart);
        }
        awaitService();
    }

    private void killProcessor(boolean wipe) {
        Node victim = anOwner();
        long start = System.nanoTime();
        victim.process().kill();
        awaitService();
        failovers.add(Duration.ofNanos(System.nanoTime() - start));
        if (wipe) {
            Product.delete(victim.dataDir().resolve("state"));
        }
        victim.start().awaitReady();
    }

    private void pauseProcessor() {
        Node victim = anOwner();
        victim.process().signal("STOP");
        // Which cannot be until its session has timed out, and another has taken over.
        awaitService();
        victim.process().signal("CONT");
        await().atMost(Duration.ofMinutes(2))
                .ignoreExceptions()
                .until(() -> Answer.get(victim.url() + "/health/ready").status() == 200);
    }

    private void killGateway() {
        Node victim = gateways.get(random.nextInt(gateways.size()));
        victim.process().kill();
        gateways.remove(victim);
        gateways.add(victim.start().awaitReady());
    }

    private void killLeadingBroker() throws Exception {
        try (Admin admin = cluster.kafka().admin()) {
            Broker victim = cluster.brokers()
                    .get("kafka-"
                            + partitions(admin, List.of("jeton.log"))
                                    .get(random.nextInt(4))
                                    .leader()
                                    .id());
            victim.process().kill();
            awaitService();
            victim.start().awaitReady();
            // A second failure before this would be more than three brokers can bear.
            await().atMost(Duration.ofMinutes(2))
                    .ignoreExceptions()
                    .until(() ->
                            partitions(
                                            admin,
                                            admin.listTopics(new ListTopicsOptions().listInternal(true))
                                                    .names()
                                                    .get())
                                    .stream()
                                    .allMatch(partition -> partition.isr().size() == 3));
        }
    }

    // The oldest of three then leaves, so that the cluster does not outgrow the machine.
    private void addProcessor() {
        cluster.add("processor-added-" + ++added, "processor-1").awaitReady();
        assertThat(cluster.running("processor").get(0).process().stop()).isZero();
    }

    private static void restart(Node node) {
        assertThat(node.process().stop()).isZero();
        node.start().awaitReady();
    }

    private Node anOwner() {
        List<Node> owners = cluster.running("processor").stream()
                .filter(node -> node.metric("jeton_partitions_serving") > 0)
                .toList();
        return owners.get(random.nextInt(owners.size()));
    }

    /** Until every partition has answered a read and taken a write. */
    private void awaitService() {
        for (String probe : probes) {
            await().atMost(Duration.ofMinutes(2))
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> prober().introspect(probe).status() == 200);
            // A miss is answered only after a tick has gone through the log.
            await().atMost(Duration.ofMinutes(2))
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> prober().introspect(probe.substring(0, 4) + "A".repeat(23))
                                    .status()
                            == 200);
        }
    }

    private App prober() {
        return new App(gateways.get(0), "server", "app");
    }

    private static List<TopicPartitionInfo> partitions(Admin admin, Collection<String> topics) throws Exception {
        return admin.describeTopics(topics).allTopicNames().get().values().stream()
                .flatMap(topic -> topic.partitions().stream())
                .toList();
    }
}
