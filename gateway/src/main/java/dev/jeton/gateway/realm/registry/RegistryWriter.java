package dev.jeton.gateway.realm.registry;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.http.ErrorCode;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.ClientChanged;
import dev.jeton.schemas.internal.ChangeStamp;
import dev.jeton.schemas.internal.ClientChange;
import dev.jeton.schemas.internal.ClientOrigin;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Changes clients, one change to a client at a time in the whole region. Thread-safe, and no method blocks.
 *
 * <p>A writer appends a claim, and waits until that is the client's first. It then writes the record and the event, and
 * deletes the claim. If it fails in between, the claim stays, and {@link RegistryUpkeep} finishes the change.
 */
public final class RegistryWriter {
    /** A claim older than this has lost its writer: it outlasts the {@link #LOCK_TIME} and the producer's time-out. */
    static final Duration ABANDONED_AFTER = Duration.ofSeconds(10);

    private static final Duration LOCK_TIME = Duration.ofSeconds(4);
    /** Open registration stops at this fullness, so that it cannot leave administrators without room. */
    private static final double OPEN_SHARE = 0.8;

    private static final Executor SHORTLY = CompletableFuture.delayedExecutor(20, MILLISECONDS, Runnable::run);

    /** Says what a client is to become. It may be called more than once, and refuses by throwing. */
    public interface Edit {
        /** {@code current} is empty if there is no such client, or it has been deleted. */
        ClientRecord.Builder apply(Optional<ClientRecord> current);
    }

    /** Who makes a change, as its event will say. The actor is empty for the client itself. */
    public record Author(Cause cause, String actor) {}

    private record Job(TopicKey claim, Author author, Edit edit, long startedAtNanos, Deadline deadline) {}

    private final ClientRegistry registry;
    private final TokenEffects effects;
    private final Clock clock;

    public RegistryWriter(ClientRegistry registry, TokenEffects effects, Clock clock) {
        this.registry = registry;
        this.effects = effects;
        this.clock = clock;
    }

    /** Completes with the client as it is afterwards, once that holds at every gateway of the region. */
    public CompletableFuture<ClientRecord> change(Principal client, Author author, Edit edit, Deadline deadline) {
        Job job =
                new Job(new TopicKey(true, Stamps.newId(), client), author, edit, registry.nanos.getAsLong(), deadline);
        return registry.catchUp(deadline)
                .thenCompose(read -> {
                    // A trial, so that a change which is refused writes nothing. Another's claim may yet alter the
                    // outcome.
                    if (!registry.index.claims.anyOn(client)) {
                        recordFor(job);
                    }
                    return lockAndDecide(job);
                })
                .thenCompose(
                        decided -> decided.map(record -> write(record, job)).orElseGet(() -> leaveAsItIs(job)));
    }

    private CompletableFuture<Optional<ClientRecord>> lockAndDecide(Job job) {
        return bounded(registry.claim(job.claim(), false), job.deadline())
                .thenCompose(claimed -> whenFirst(job))
                .thenApply(first -> recordFor(job))
                .whenComplete((decided, failure) -> {
                    if (failure != null) {
                        release(job.claim());
                    }
                });
    }

    private CompletableFuture<Void> whenFirst(Job job) {
        return registry.catchUp(job.deadline()).thenCompose(read -> {
            long now = registry.nanos.getAsLong();
            if (job.deadline().leftAt(now).isZero() || now - job.startedAtNanos() > LOCK_TIME.toNanos()) {
                throw new UnavailableException("another change to this client is under way");
            }
            return registry.index.claims.isFirst(job.claim())
                    ? completedFuture(null)
                    : completedFuture(job).thenComposeAsync(this::whenFirst, SHORTLY);
        });
    }

    private Optional<ClientRecord> recordFor(Job job) {
        Principal client = job.claim().client();
        Optional<ClientRecord> known = registry.index.get(client).map(StoredClient::state);
        ClientRecord wanted = job.edit()
                .apply(known.filter(state -> !state.getDeleted()))
                .setRealm(client.realm())
                .setClientId(client.name())
                .build();
        ClientChange change = ClientChange.newBuilder()
                .setStamp(ChangeStamp.newBuilder()
                        .setTimeMs(clock.millis())
                        .setNonce(job.claim().id()))
                .setCause(job.author().cause())
                .setActor(job.author().actor())
                .build();
        Optional<ClientRecord> record =
                Stamps.recordOf(wanted, known.orElse(ClientRecord.getDefaultInstance()), change);
        boolean grows = wanted.getSettings().getSerializedSize()
                > known.map(state -> state.getSettings().getSerializedSize()).orElse(0);
        if (grows && registry.fullness() >= (wanted.getOrigin() == ClientOrigin.OPEN_REGISTRATION ? OPEN_SHARE : 1)) {
            throw ErrorCode.CONFLICT.because("registry_full", "The registry has no room for more clients.");
        }
        return record;
    }

    private CompletableFuture<ClientRecord> write(ClientRecord record, Job job) {
        return bounded(registry.publish(record), job.deadline())
                .thenCompose(durable -> finish(record, job.claim(), false, job.deadline()))
                .whenComplete((done, failure) -> {
                    // In case this process was paused for so long that its claim was taken for abandoned.
                    if (failure != null) {
                        var unused = registry.claim(job.claim(), false);
                    }
                })
                .thenApply(done -> record);
    }

    // It still waits, since the same change may have just been made by a request that got no answer.
    private CompletableFuture<ClientRecord> leaveAsItIs(Job job) {
        ClientRecord current =
                registry.index.get(job.claim().client()).orElseThrow().state();
        release(job.claim());
        return afterLease().thenApply(waited -> current);
    }

    /**
     * Takes the steps that follow a durable record, and deletes its claim.
     *
     * @param copied whether it is another region's record of a deletion, which has had its event there
     */
    CompletableFuture<?> finish(ClientRecord record, TopicKey claim, boolean copied, Deadline deadline) {
        CompletableFuture<?> inForce = needsNoLease(record) && !copied ? completedFuture(null) : afterLease();
        CompletableFuture<?> published = copied ? completedFuture(null) : effects.publishEvent(record, deadline);
        // The tokens go once no gateway issues any more, and the claim keeps the id from being used again until then.
        CompletableFuture<?> revoked = record.getDeleted() || copied
                ? inForce.thenCompose(waited -> revokeTokens(record, claim.client(), deadline))
                : completedFuture(null);
        return CompletableFuture.allOf(published, revoked).thenCompose(done -> {
            release(claim);
            return inForce;
        });
    }

    // Anyone can make and delete such clients, and must not be able to fill the denylist with cut-offs.
    private CompletableFuture<?> revokeTokens(ClientRecord record, Principal client, Deadline deadline) {
        CompletableFuture<Boolean> needed = record.getOrigin() == ClientOrigin.OPEN_REGISTRATION
                        && record.getLastChange().getCause() != Cause.ADMINISTRATOR
                ? effects.hasLiveTokens(client, deadline)
                : completedFuture(true);
        return needed.thenCompose(
                any -> any ? effects.revokeTokens(record, deadline).thenAccept(dead -> {}) : completedFuture(null));
    }

    // A gateway reads to the topic's end before it calls an id unknown, unless the id could be a metadata document's
    // URL.
    private static boolean needsNoLease(ClientRecord record) {
        return record.getLastChange().getKindsList().contains(ClientChanged.Kind.CREATED)
                && !ClientPolicy.Documents.looksLikeUrl(record.getClientId());
    }

    // A deletion that is lost costs only time: the claim is then taken for abandoned.
    private void release(TopicKey claim) {
        var unused = registry.delete(claim);
    }

    private static CompletableFuture<Void> afterLease() {
        return new CompletableFuture<Void>().completeOnTimeout(null, ClientRegistry.LEASE.toMillis() + 1, MILLISECONDS);
    }

    private CompletableFuture<Void> bounded(CompletableFuture<Void> write, Deadline deadline) {
        return write.thenApply(durable -> true)
                .completeOnTimeout(
                        false, deadline.leftAt(registry.nanos.getAsLong()).toNanos(), NANOSECONDS)
                .thenAccept(durable -> {
                    if (!durable) {
                        throw new UnavailableException("the registry does not accept writes");
                    }
                });
    }
}
