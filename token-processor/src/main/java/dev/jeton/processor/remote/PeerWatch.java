package dev.jeton.processor.remote;

import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.processor.owner.LogEnd;
import dev.jeton.processor.owner.Owner;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Call;
import dev.jeton.schemas.internal.Ownership;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Evicts a processor that has fallen silent, so that its partitions move after a second, and not after Kafka's session and
 * transaction time-outs. A false eviction costs only time, since the successor waits the old lease out. One thread calls it, every
 * {@link #INTERVAL}.
 *
 * <p>Silent means both that its internal port does not answer, and that it writes nothing to Kafka. Silence is counted in rounds, so
 * a pause of this process evicts nobody. A peer is evicted once, and only if it has answered before.
 */
public final class PeerWatch implements Runnable {
    public static final Duration INTERVAL = Duration.ofMillis(100);

    static final int SILENT_ROUNDS = 10;

    private static final Logger LOG = LoggerFactory.getLogger(PeerWatch.class);
    private static final Call PING = Call.newBuilder().setIsServing(true).build();

    /** Another processor, and the partitions that it has announced. */
    public record Peer(Ownership announced, Set<Integer> partitions, Owner connection) {}

    /** The steps that need Kafka. Each blocks, and may throw a {@link ClusterException}. */
    public interface Group {
        Map<Integer, Long> endsOf(String topic, Set<Integer> partitions);

        /** Says whether it has removed anyone. */
        boolean evict(String process);
    }

    /** What is known of a peer since its last answer. */
    private static final class Silence {
        int rounds;
        Map<Integer, Long> written = Map.of();
    }

    private final Supplier<List<Peer>> peers;
    private final Group group;
    private final BiConsumer<Integer, LogEnd> logEnds;
    private final Map<Ownership, Silence> silences = new ConcurrentHashMap<>();

    /** {@code logEnds} is told where a peer's partitions of the log ended when it fell silent. */
    public PeerWatch(Supplier<List<Peer>> peers, Group group, BiConsumer<Integer, LogEnd> logEnds) {
        this.peers = peers;
        this.group = group;
        this.logEnds = logEnds;
    }

    @Override
    public void run() {
        List<Peer> current = peers.get();
        silences.keySet().retainAll(current.stream().map(Peer::announced).toList());
        for (Peer peer : current) {
            try {
                Optional.ofNullable(silences.get(peer.announced())).ifPresent(silence -> countRound(peer, silence));
            } catch (ClusterException e) {
                silences.remove(peer.announced());
                LOG.info("Left a silent processor to Kafka's time-outs: {}", e.getMessage());
            }
            ping(peer);
        }
    }

    private void ping(Peer peer) {
        var unused = peer.connection()
                .ask(PING, Deadlines.after(RemoteOwner.ATTEMPT_TIME))
                .thenAccept(reply -> {
                    if (reply.hasServing()) {
                        silences.put(peer.announced(), new Silence());
                    }
                });
    }

    // The first round after an answer is no silence yet: the next ping goes out only at its end.
    private void countRound(Peer peer, Silence silence) {
        silence.rounds++;
        if (silence.rounds == 2) {
            Map<Integer, Long> ends = group.endsOf(Topics.LOG, peer.partitions());
            long seenNanos = System.nanoTime();
            ends.forEach((partition, end) -> logEnds.accept(partition, new LogEnd(end, seenNanos)));
            silence.written = writtenBy(peer);
        } else if (silence.rounds > 1 && (silence.rounds - 1) % SILENT_ROUNDS == 0) {
            Map<Integer, Long> before = silence.written;
            silence.written = writtenBy(peer);
            if (silence.written.equals(before) && silences.remove(peer.announced(), silence)) {
                evict(peer.announced());
            }
        }
    }

    // Each tick writes to this changelog.
    private Map<Integer, Long> writtenBy(Peer peer) {
        return group.endsOf(TopicSpec.CHANGELOGS.denylist(), peer.partitions());
    }

    private void evict(Ownership peer) {
        if (group.evict(peer.getProcess())) {
            LOG.warn("Evicted the processor at {}:{}, which had fallen silent.", peer.getHost(), peer.getPort());
        }
    }
}
