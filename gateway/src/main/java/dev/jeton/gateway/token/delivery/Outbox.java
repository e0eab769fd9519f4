package dev.jeton.gateway.token.delivery;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.OutboxRecord;
import dev.jeton.schemas.internal.SignalStream;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The deliveries and streams of the topic {@code jeton.outbox}, which every gateway that needs them holds in memory. Thread-safe. */
public final class Outbox {
    static final int MAX_PER_RECEIVER = 50_000;
    private static final int MAX_IN_ALL = 100_000;

    /** So many may wait for any receiver, however many wait for the others. */
    private static final int RESERVED_PER_RECEIVER = 1_000;

    private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
    private static final Duration TIME_LIMIT = Duration.ofSeconds(10);

    /** One receiver's deliveries by id. A record that is written again goes to the end. */
    private record Queues(Map<String, Delivery> waiting, Map<String, Delivery> failed) {
        Queues() {
            this(new LinkedHashMap<>(), new LinkedHashMap<>());
        }
    }

    private final SharedTopic topic;
    private final Map<String, Receiver> receiverById = new HashMap<>();
    private final Map<Receiver, Queues> queues = new HashMap<>();
    private final Map<String, SignalStream> streams = new ConcurrentHashMap<>();
    private final Set<Runnable> watchers = ConcurrentHashMap.newKeySet();

    private Outbox(SharedTopic topic) {
        this.topic = topic;
    }

    static Outbox following(SharedTopic topic) {
        Outbox outbox = new Outbox(topic);
        topic.follow(outbox::read);
        return outbox;
    }

    /** For a step that no request waits for. */
    static Deadline deadline() {
        return new Deadline(System.nanoTime() + TIME_LIMIT.toNanos());
    }

    public CompletableFuture<Void> catchUp(Deadline deadline) {
        return topic.catchUp(deadline);
    }

    /** Completes at the next change, or after this time. */
    public CompletableFuture<Void> whenChanged(Duration longest) {
        CompletableFuture<Void> changed = new CompletableFuture<>();
        Runnable watcher = () -> changed.complete(null);
        watchers.add(watcher);
        return changed.completeOnTimeout(null, longest.toNanos(), NANOSECONDS).thenRun(() -> watchers.remove(watcher));
    }

    public Optional<SignalStream> streamOf(String realm, String clientId) {
        return Optional.ofNullable(streams.get(keyOfStream(realm, clientId)));
    }

    public List<SignalStream> streamsOf(String realm) {
        return streams.values().stream()
                .filter(stream -> stream.getRealm().equals(realm))
                .toList();
    }

    /** Those with a delivery that waits or has failed. */
    public synchronized Set<Receiver> receivers() {
        return Set.copyOf(queues.keySet());
    }

    /** The first few that pass a test. */
    public synchronized List<Delivery> waiting(Receiver receiver, Predicate<Delivery> test, int limit) {
        return queuesOf(receiver).waiting().values().stream()
                .filter(test)
                .limit(limit)
                .toList();
    }

    public synchronized int countWaiting(Receiver receiver) {
        return queuesOf(receiver).waiting().size();
    }

    /** The one that failed first comes first. */
    public synchronized List<Delivery> failed(Receiver receiver) {
        return List.copyOf(queuesOf(receiver).failed().values());
    }

    public synchronized Optional<Delivery> waitingWithId(Receiver receiver, String id) {
        return Optional.ofNullable(queuesOf(receiver).waiting().get(id));
    }

    synchronized boolean hasRoomFor(Receiver receiver) {
        int count = countWaiting(receiver);
        return count < RESERVED_PER_RECEIVER || (count < MAX_PER_RECEIVER && receiverById.size() < MAX_IN_ALL);
    }

    /** Like every write here, it completes once this gateway has read it back. */
    public CompletableFuture<Void> put(Collection<Delivery> deliveries, Deadline deadline) {
        return written(
                deliveries.stream()
                        .map(delivery -> publish(
                                delivery.getId(), OutboxRecord.newBuilder().setDelivery(delivery))),
                deadline);
    }

    public CompletableFuture<Void> remove(Collection<Delivery> deliveries, Deadline deadline) {
        return written(deliveries.stream().map(delivery -> topic.publish(delivery.getId(), null)), deadline);
    }

    public CompletableFuture<Void> putStream(SignalStream stream, Deadline deadline) {
        return written(
                Stream.of(publish(
                        keyOfStream(stream.getRealm(), stream.getClientId()),
                        OutboxRecord.newBuilder().setStream(stream))),
                deadline);
    }

    /** Its deliveries are removed a moment later, by {@link OutboxUpkeep}. */
    public CompletableFuture<Void> removeStream(SignalStream stream, Deadline deadline) {
        return written(Stream.of(topic.publish(keyOfStream(stream.getRealm(), stream.getClientId()), null)), deadline);
    }

    /** The record of a delivery that has been given up. */
    public static Delivery givenUp(Delivery delivery, String why) {
        return delivery.toBuilder().setFailed(true).setLastError(why).build();
    }

    private CompletableFuture<Void> publish(String key, OutboxRecord.Builder record) {
        return topic.publish(key, record.setVersion(Format.VERSION).build().toByteArray());
    }

    private CompletableFuture<Void> written(Stream<CompletableFuture<Void>> writes, Deadline deadline) {
        CompletableFuture<?>[] all = writes.toArray(CompletableFuture<?>[]::new);
        return all.length == 0
                ? completedFuture(null)
                : CompletableFuture.allOf(all).thenCompose(durable -> catchUp(deadline));
    }

    // A realm's name has no slash, and a delivery's id has none at all.
    private static String keyOfStream(String realm, String clientId) {
        return realm + "/" + clientId;
    }

    private Queues queuesOf(Receiver receiver) {
        return queues.getOrDefault(receiver, new Queues());
    }

    private void read(String key, byte @Nullable [] value) {
        try {
            apply(key, value == null ? OutboxRecord.getDefaultInstance() : Format.parse(OutboxRecord.parser(), value));
            // Outside the lock, since it runs the watchers' code.
            List.copyOf(watchers).forEach(Runnable::run);
        } catch (InvalidProtocolBufferException | NewerFormatException e) {
            LOG.warn("Skipped an unreadable record in {}.", Topics.OUTBOX);
        }
    }

    private synchronized void apply(String key, OutboxRecord record) {
        streams.compute(key, (same, before) -> record.hasStream() ? record.getStream() : null);
        Optional.ofNullable(receiverById.remove(key)).ifPresent(receiver -> {
            Queues own = queuesOf(receiver);
            own.waiting().remove(key);
            own.failed().remove(key);
            queues.remove(receiver, new Queues());
        });
        if (record.hasDelivery()) {
            Delivery delivery = record.getDelivery();
            Receiver receiver = Receiver.of(delivery);
            Queues own = queues.computeIfAbsent(receiver, any -> new Queues());
            (delivery.getFailed() ? own.failed() : own.waiting()).put(key, delivery);
            receiverById.put(key, receiver);
        }
    }
}
