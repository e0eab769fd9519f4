package dev.jeton.launcher.operator;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.host.Ports;
import dev.jeton.launcher.region.Membership;
import dev.jeton.processor.KafkaSession;
import dev.jeton.processor.NodeSettings;
import dev.jeton.processor.RegionNode;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.stream.StreamSettings;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.query.TokenService;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A region that a command has reached. Each part is connected when it is asked for. */
public final class Region {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private static final Duration SESSION_TIME = Duration.ofSeconds(8);

    private final KafkaAccess access;
    private final Supplier<MasterKey> master;
    private final Optional<DataFolder> stoppedFolder;
    private final Lifetime lifetime;
    private final KafkaSession kafka;

    Region(KafkaAccess access, Supplier<MasterKey> master, Optional<DataFolder> stoppedFolder, Lifetime lifetime) {
        this.access = access;
        this.master = master;
        this.stoppedFolder = stoppedFolder;
        this.lifetime = lifetime;
        this.kafka = lifetime.own(new KafkaSession(access));
    }

    /** For one step of a command. */
    public static Deadline deadline() {
        return Deadlines.after(PATIENCE);
    }

    /** The names that a realm's configuration has. It refuses a realm that the region does not know. */
    public static Roster rosterOf(String realm, List<Roster> rosters) {
        return rosters.stream()
                .filter(known -> known.getRealm().equals(realm))
                .findFirst()
                .orElseThrow(() -> new Problem("There is no realm named " + Table.plain(realm)
                        + "; the realms are "
                        + rosters.stream().map(Roster::getRealm).sorted().collect(Collectors.joining(", ")) + "."));
    }

    /** Who runs this command, as events name them. */
    public static String actor() {
        return "command/" + System.getProperty("user.name");
    }

    /** The run-time clients, read to the topic's end. */
    public ClientRegistry clients() {
        return read(kafka.clientsTopic());
    }

    /** The same for a command that writes to it, through a node that has created the topic if need be. */
    public static ClientRegistry clientsOf(RegionNode node) {
        return read(node.clientsTopic());
    }

    private static ClientRegistry read(SharedTopic topic) {
        ClientRegistry registry = new ClientRegistry(topic, System::nanoTime);
        registry.catchUp(deadline()).join();
        return registry;
    }

    public KafkaSession kafka() {
        return kafka;
    }

    public MasterKey master() {
        return master.get();
    }

    /** The data folder, if this command has had to start its embedded broker. */
    Optional<DataFolder> stoppedFolder() {
        return stoppedFolder;
    }

    /** Whether this command has started an embedded broker. */
    public boolean hasOwnBroker() {
        return stoppedFolder.isPresent();
    }

    /** Whether no node of the region runs, as far as that can be seen. */
    public boolean isStopped(boolean embedded) {
        if (embedded) {
            return hasOwnBroker();
        }
        // A processor that has just died is still a member of its group.
        Deadline deadline = Deadlines.after(SESSION_TIME);
        while (kafka.hasRunningProcessors()) {
            if (Deadlines.hasPassed(deadline)) {
                return false;
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(250));
        }
        return true;
    }

    public KeyRing keys() {
        MasterKey key = master();
        KeyRing keys = KeyRing.openExisting(kafka.keysTopic(), key);
        kafka.mirroredKeys().forEach(keys::follow);
        return keys;
    }

    /** Connects as a gateway would, and creates the topics of a new region. */
    public RegionNode node(String name, int partitions, OptionalInt replicationFactor) {
        NodeSettings settings = new NodeSettings(
                name,
                access,
                partitions,
                replicationFactor,
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                Ports.LOOPBACK,
                hasOwnBroker(),
                () -> {});
        return lifetime.own(new RegionNode(
                settings,
                master().derive(MasterKey.NODE_TLS),
                SteadyClock.SYSTEM,
                new SimpleMeterRegistry(),
                () -> ""));
    }

    /** The region's processors, or where Jeton is not running on its data folder, one of this command's own. */
    public TokenService tokens(KeyRing keys) {
        return join(keys).tokenService();
    }

    /** A node that reaches those {@link #tokens}. */
    public RegionNode join(KeyRing keys) {
        RegionNode node = node(keys.region(), 1, OptionalInt.empty());
        Membership member = Membership.of(node, keys, lifetime::fail);
        TokenService tokens = node.tokenService();
        stoppedFolder.ifPresent(folder -> {
            member.startProcessor(new StreamSettings(folder.subfolder(DataFolder.STATE), 0, true), lifetime::fail);
            // It may have much to restore.
            while (!lifetime.hasFailed() && !tokens.isReady(deadline()).join()) {
                LockSupport.parkNanos(MILLISECONDS.toNanos(25));
            }
            lifetime.throwIfFailed();
        });
        return node;
    }
}
