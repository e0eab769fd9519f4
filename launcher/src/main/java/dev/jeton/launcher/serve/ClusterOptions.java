package dev.jeton.launcher.serve;

import static java.util.Objects.requireNonNullElse;

import dev.jeton.gateway.config.RegionNames;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.http.Json;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.KafkaOptions;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.host.Ports;
import dev.jeton.launcher.host.TopicOptions;
import dev.jeton.processor.NodeSettings;
import dev.jeton.processor.feed.JsonEventCopier;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.stream.StateFolder;
import dev.jeton.processor.stream.StreamSettings;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that place a node in a cluster and a region. */
final class ClusterOptions {
    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Option(names = "--role", paramLabel = "ROLE", description = "all (the default), gateway or processor.")
    private Role role = Role.ALL;

    @Option(
            names = "--region",
            paramLabel = "NAME",
            description = "This region's name, fixed at its first start. Default: default.")
    private String region = "default";

    @Option(
            names = "--internal-host",
            paramLabel = "HOST",
            description = "Where /metrics and node-to-node calls listen. Default: 127.0.0.1.")
    private String internalHost = Ports.LOOPBACK;

    @Option(names = "--internal-port", paramLabel = "N", description = "Default: any free port.")
    private int internalPort;

    @Option(
            names = "--advertised-host",
            paramLabel = "HOST",
            description = "The name under which other nodes reach this one. Default: the internal host.")
    private @Nullable String advertisedHost;

    @Mixin
    private TopicOptions topics = new TopicOptions();

    @Option(
            names = "--standbys",
            paramLabel = "N",
            description = "Warm copies of each partition on other processors. Default: 1.")
    private int standbys = 1;

    @Option(names = "--json-events", description = "Also publish the events as JSON, in the topic jeton.events.json.")
    private boolean jsonEvents;

    void check() {
        if (isEmbedded() && (role != Role.ALL || kafka.hasProperties())) {
            throw new Problem((kafka.hasProperties() ? "--kafka-config" : "--role")
                    + " needs --kafka, since the embedded broker serves one process.");
        }
        if (jsonEvents && !role.processes()) {
            throw new Problem("--json-events is a processor's work; give it to the processors instead.");
        }
        RegionNames.check(region);
        topics.check();
        if (standbys < 0) {
            throw new Problem("--standbys cannot be negative.");
        }
        checkInternalPort();
    }

    private void checkInternalPort() {
        boolean everywhere = Ports.claim(internalHost, internalPort, "--internal-port")
                .getAddress()
                .isAnyLocalAddress();
        if (everywhere && advertisedHost == null && !isEmbedded() && role.processes()) {
            throw new Problem("With --internal-host " + internalHost
                    + ", give --advertised-host too, so that other nodes can find this one.");
        }
    }

    boolean isEmbedded() {
        return !kafka.namesCluster();
    }

    Role role() {
        return role;
    }

    String region() {
        return region;
    }

    String internalHost() {
        return internalHost;
    }

    Optional<Integer> partitions() {
        return topics.partitions();
    }

    Optional<KafkaAccess> externalKafka() {
        return kafka.cluster();
    }

    NodeSettings nodeSettings(KafkaAccess access, DataFolder folder) {
        return new NodeSettings(
                region,
                access,
                topics.partitionsOfNewRegion(isEmbedded()),
                topics.replicationFactor(),
                new InetSocketAddress(internalHost, internalPort),
                requireNonNullElse(advertisedHost, internalHost),
                isEmbedded(),
                () -> refuseToFoundBesideStores(access, folder));
    }

    // A mistyped --kafka, or a lost disk, would otherwise start a new region in which every token is unknown.
    private void refuseToFoundBesideStores(KafkaAccess access, DataFolder folder) {
        Path state = folder.path(DataFolder.STATE);
        if (role.processes() && new StateFolder(state).hasStores()) {
            throw new Problem((isEmbedded()
                            ? "The embedded broker in " + folder.path(DataFolder.BROKER)
                            : "The Kafka at " + access)
                    + " holds no region, but " + state + " has the stores of one; "
                    + (isEmbedded() ? "restore the broker's folder or give --kafka" : "check --kafka")
                    + ", import an export, or delete " + state + " to start with no tokens.");
        }
    }

    /** Starts publishing the events as JSON, if the flag asks for that. */
    void startJsonEvents(KafkaAccess access, int partitions, Lifetime lifetime) {
        if (jsonEvents) {
            lifetime.own(new JsonEventCopier(access, isEmbedded(), fact -> Json.write(EventJson.of(fact))))
                    .start(partitions, topics.replicationFactor());
        }
    }

    StreamSettings streamSettings(DataFolder folder) {
        return new StreamSettings(folder.subfolder(DataFolder.STATE), standbys, isEmbedded());
    }
}
