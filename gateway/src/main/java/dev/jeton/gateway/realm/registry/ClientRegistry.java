package dev.jeton.gateway.realm.registry;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.ClientClaim;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * The region's run-time clients, in memory. Thread-safe, and no method blocks.
 *
 * <p>A gateway answers from memory only within {@link #LEASE} of having read the topic to its end, and a writer waits that
 * long before it answers. So a change holds at every gateway once it has been answered, and one that is cut off says 503.
 * A new client needs no such wait, since a gateway reads to the end before it calls an id unknown.
 */
public final class ClientRegistry {
    static final Duration LEASE = Duration.ofMillis(500);

    private static final long MAX_BYTES = Long.getLong("jeton.registry.maxMiB", 96) << 20;
    private static final Duration RENEWAL_TIME = Duration.ofSeconds(2);

    final ClientIndex index;
    final SharedTopic topic;
    final LongSupplier nanos;

    private final AtomicLong readToEndAt;
    private final AtomicBoolean renewing = new AtomicBoolean();

    /** Starts reading the topic. */
    public ClientRegistry(SharedTopic topic, LongSupplier nanos) {
        this.topic = topic;
        this.nanos = nanos;
        index = new ClientIndex(nanos);
        readToEndAt = new AtomicLong(nanos.getAsLong() - 2 * LEASE.toNanos());
        topic.follow(index::read);
    }

    /** A realm's clients, as far as the topic has been read. */
    public RealmIndex of(String realm) {
        return index.realm(realm);
    }

    /** The client as every answered change has left it, even a deleted one. */
    public CompletableFuture<Optional<StoredClient>> find(String realm, String id, Deadline deadline) {
        RealmIndex clients = of(realm);
        return whenLeased(deadline).thenCompose(leased -> {
            Optional<StoredClient> known = clients.live(id);
            return known.isPresent()
                    ? completedFuture(known)
                    : catchUp(deadline).thenApply(read -> clients.get(id));
        });
    }

    /** Completes once memory has every change that has waited out the lease: at once, while clients are in use. */
    public CompletableFuture<Void> whenLeased(Deadline deadline) {
        long age = nanos.getAsLong() - readToEndAt.get();
        if (age >= LEASE.toNanos()) {
            return catchUp(deadline);
        }
        // Renewed ahead of time, and only on demand, so that an idle gateway asks Kafka nothing.
        if (age >= LEASE.toNanos() / 2 && renewing.compareAndSet(false, true)) {
            var unused = catchUp(new Deadline(nanos.getAsLong() + RENEWAL_TIME.toNanos()))
                    .whenComplete((read, failure) -> renewing.set(false));
        }
        return completedFuture(null);
    }

    /** Completes once memory has everything that is durable now. */
    public CompletableFuture<Void> catchUp(Deadline deadline) {
        long askedAt = nanos.getAsLong();
        return topic.catchUp(deadline).thenRun(() -> {
            if (index.hasMetNewerFormat()) {
                throw new UnavailableException("this node is too old to read all clients");
            }
            readToEndAt.accumulateAndGet(askedAt, Math::max);
        });
    }

    /** The same instance, until a client is disabled or enabled. */
    public Set<Principal> disabled() {
        return index.disabled();
    }

    /** Every client of every realm, the deleted ones too. */
    public Stream<ClientRecord> records() {
        return index.realms().values().stream()
                .flatMap(realm -> realm.after(""))
                .flatMap(client -> client.getValue().records().stream());
    }

    public int size() {
        return index.realms().values().stream().mapToInt(RealmIndex::liveCount).sum();
    }

    /** How much of the memory that clients may take is in use, from 0 to 1. */
    public double fullness() {
        return (double) index.bytes() / MAX_BYTES;
    }

    CompletableFuture<Void> publish(ClientRecord record) {
        return topic.publish(TopicKey.of(record).toString(), record.toByteArray());
    }

    CompletableFuture<Void> claim(TopicKey key, boolean copied) {
        ClientClaim claim = ClientClaim.newBuilder()
                .setVersion(Format.VERSION)
                .setCopied(copied)
                .build();
        return topic.publish(key.asClaim().toString(), claim.toByteArray());
    }

    CompletableFuture<Void> delete(TopicKey key) {
        return topic.publish(key.toString(), null);
    }
}
