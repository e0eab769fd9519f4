package dev.jeton.system.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartitionInfo;

/** Processes that die, hang, come and go. Each method mends what it breaks. */
final class ProcessFaults {
    /** From a processor's kill until each of its partitions answered again. */
    final List<Duration> failovers = new ArrayList<>();

    private final Stage stage;
    private final Region cluster;
    private final Supervisor supervisor;

    ProcessFaults(Stage stage) {
        this.stage = stage;
        this.cluster = stage.cluster();
        this.supervisor = stage.supervisor();
    }

    String killProcessor() {
        return nameOf(killOwner().start().awaitReady());
    }

    String wipeState() {
        Node victim = killOwner();
        Product.delete(victim.dataDir().resolve("state"));
        return nameOf(victim.start().awaitReady());
    }

    String pauseProcessor() {
        Node victim = stage.anyOwner();
        victim.process().signal("STOP");
        // Which cannot be until another has taken over.
        stage.probes().awaitService(cluster);
        victim.process().signal("CONT");
        stage.probes().awaitHealth(victim);
        return nameOf(victim);
    }

    /** Just under and just over the second of silence that gets an owner evicted, and the two seconds of its lease. */
    String pauseAroundTheLimits() {
        List<String> victims = new ArrayList<>();
        for (int millis : List.of(850, 1_150, 1_500, 1_850, 2_150)) {
            Node victim = stage.anyOwner();
            victim.process().signal("STOP");
            LockSupport.parkNanos(MILLISECONDS.toNanos(millis));
            victim.process().signal("CONT");
            stage.probes().awaitService(cluster);
            cluster.processors().forEach(stage.probes()::awaitHealth);
            victims.add(nameOf(victim));
        }
        return String.join(", ", victims);
    }

    String killGateway() {
        Node victim = stage.any(cluster.gateways());
        supervisor.kill(victim.process());
        cluster.outOfService(victim, () -> victim.start().awaitReady());
        return nameOf(victim);
    }

    String killLeadingBroker() {
        int leader;
        try (Admin admin = cluster.kafka().admin()) {
            leader = stage.any(partitions(admin, List.of("jeton.log"))).leader().id();
        }
        Broker victim = cluster.brokers().get(leader - 1);
        supervisor.kill(victim.process());
        stage.probes().awaitService(cluster);
        victim.start().awaitReady();
        awaitReplicas(cluster);
        return "broker " + leader;
    }

    /** Only for brokers that fsync. */
    String killAllBrokers() {
        Region region = stage.any(stage.regions());
        region.brokers().forEach(broker -> supervisor.kill(broker.process()));
        region.brokers().forEach(Broker::start);
        region.brokers().forEach(Broker::awaitReady);
        awaitReplicas(region);
        return region.name();
    }

    String killMirror(List<Mirror> mirrors) {
        Mirror victim = stage.any(mirrors);
        supervisor.kill(victim.process());
        victim.start();
        return victim.folder().getFileName().toString();
    }

    // The oldest of three then leaves, so that the cluster does not outgrow the machine.
    String addProcessor() {
        Node added = cluster.addProcessor().awaitReady();
        Node oldest = cluster.processors().get(0);
        supervisor.stop(oldest.process());
        cluster.removeProcessor(oldest);
        return nameOf(added) + " for " + nameOf(oldest);
    }

    String rollingRestart() {
        cluster.processors().forEach(supervisor::restart);
        return cluster.name();
    }

    static String nameOf(Node node) {
        return node.folder().getFileName().toString();
    }

    private Node killOwner() {
        Node victim = stage.anyOwner();
        long start = System.nanoTime();
        supervisor.kill(victim.process());
        stage.probes().awaitService(cluster);
        failovers.add(Duration.ofNanos(System.nanoTime() - start));
        return victim;
    }

    // A second failure before this would be more than three brokers can bear.
    private void awaitReplicas(Region region) {
        try (Admin admin = region.kafka().admin()) {
            Collection<String> topics = join(
                    admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
            supervisor.await(
                    "all replicas in " + region.name(),
                    () -> partitions(admin, topics).stream()
                            .allMatch(partition -> partition.isr().size()
                                    == partition.replicas().size()));
        }
    }

    private static List<TopicPartitionInfo> partitions(Admin admin, Collection<String> topics) {
        return join(admin.describeTopics(topics).allTopicNames()).values().stream()
                .flatMap(topic -> topic.partitions().stream())
                .toList();
    }

    static <T> T join(KafkaFuture<T> result) {
        return result.toCompletionStage().toCompletableFuture().join();
    }
}
