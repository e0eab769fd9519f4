package dev.jeton.processor.remote;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.owner.LocalPartitions;
import dev.jeton.processor.owner.Owner;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Call;
import dev.jeton.schemas.internal.Ownership;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import io.netty.channel.EventLoopGroup;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Knows which node serves each partition, from a topic in which owners announce themselves. Thread-safe. */
public final class OwnerDirectory {
    private static final Logger LOG = LoggerFactory.getLogger(OwnerDirectory.class);
    private static final Owner NOBODY = (call, deadline) -> completedFuture(Owner.NOT_SERVED);

    private final SharedTopic topic;
    private final LocalPartitions local;
    private volatile Ownership self;
    private final Function<Ownership, Owner> connect;
    private final Map<Integer, Ownership> owners = new ConcurrentHashMap<>();
    private final Map<Ownership, Owner> connections = new ConcurrentHashMap<>();
    private volatile boolean following;

    public OwnerDirectory(
            SharedTopic topic,
            LocalPartitions local,
            InetSocketAddress self,
            EventLoopGroup loops,
            Supplier<NodeTls> tls) {
        this.topic = topic;
        this.local = local;
        this.self = Ownership.newBuilder()
                .setVersion(Format.VERSION)
                .setHost(self.getHostString())
                .setPort(self.getPort())
                .build();
        this.connect = owner ->
                new RemoteOwner(InetSocketAddress.createUnresolved(owner.getHost(), owner.getPort()), loops, tls);
    }

    /** Starts reading the owners' announcements. A lone node need not call it. */
    public void follow() {
        following = true;
        topic.follow(this::read);
    }

    public String nameOf(int partition) {
        return nameOf(local.owns(partition) ? self : owners.getOrDefault(partition, self));
    }

    public String ownName() {
        return nameOf(self);
    }

    private static String nameOf(Ownership owner) {
        return owner.getHost() + ":" + owner.getPort();
    }

    public Owner ownerOf(int partition) {
        if (local.owns(partition)) {
            return local;
        }
        Ownership owner = owners.get(partition);
        return owner == null || isOwnAddress(owner) ? NOBODY : connections.computeIfAbsent(owner, connect);
    }

    /** Adds to this node's announcements what its peers need to evict it. */
    public void announceAs(String process) {
        self = self.toBuilder().setProcess(process).build();
    }

    /** The other processors that serve partitions, and have said how to evict them. */
    public List<PeerWatch.Peer> peers() {
        Map<Ownership, Set<Integer>> served = new HashMap<>();
        owners.forEach((partition, owner) -> {
            if (!owner.getProcess().isEmpty()
                    && !owner.getProcess().equals(self.getProcess())
                    && !isOwnAddress(owner)) {
                served.computeIfAbsent(owner, any -> new HashSet<>()).add(partition);
            }
        });
        return served.entrySet().stream()
                .map(peer -> new PeerWatch.Peer(
                        peer.getKey(), peer.getValue(), connections.computeIfAbsent(peer.getKey(), connect)))
                .toList();
    }

    private boolean isOwnAddress(Ownership owner) {
        return owner.getHost().equals(self.getHost()) && owner.getPort() == self.getPort();
    }

    /**
     * Calls this node the way that others will. That finds a wrong advertised address, and it pays for the first TLS
     * handshake, which takes seconds in a new JVM, before a handover has to. Blocks.
     */
    public void checkSelfConnection() {
        Owner remote = connect.apply(self);
        Deadline deadline = Deadlines.after(Duration.ofSeconds(10));
        while (!remote.ask(Call.newBuilder().setPartition(0).setIsServing(true).build(), deadline)
                .join()
                .hasServing()) {
            if (Deadlines.hasPassed(deadline)) {
                LOG.warn(
                        "This node cannot reach itself at {}:{}. Check --advertised-host.",
                        self.getHost(),
                        self.getPort());
                return;
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(50));
        }
    }

    /** Claims the partitions served here that the topic gives to another node. A lost claim is simply made again. */
    public void announce() {
        local.serving().filter(partition -> !self.equals(owners.get(partition))).forEach(partition -> {
            var unused = topic.publish(String.valueOf(partition), self.toByteArray())
                    .thenRun(() -> {
                        if (!following) {
                            owners.put(partition, self);
                        }
                    });
        });
    }

    private void read(String key, byte @Nullable [] value) {
        try {
            // A negative number is a gateway's id.
            if (value != null && !key.startsWith("-")) {
                owners.put(Integer.parseInt(key), Format.parse(Ownership.parser(), value));
                // A connection that nobody uses closes by itself.
                connections.keySet().retainAll(owners.values());
            }
        } catch (InvalidProtocolBufferException | NumberFormatException | NewerFormatException e) {
            LOG.warn("Skipped an unreadable record in {}.", Topics.OWNERS);
        }
    }
}
