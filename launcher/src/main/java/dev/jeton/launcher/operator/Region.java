package dev.jeton.launcher.operator;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.MasterKey;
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
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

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

    /** Whether no node of the region runs, as far as that can be seen. */
    public boolean isStopped(boolean embedded) {
        if (embedded) {
            return stoppedFolder.isPresent();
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
                stoppedFolder.isPresent(),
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
        return tokens;
    }
}
