package dev.jeton.gateway.realm.registry;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.RegionTime;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.Retention;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The registry's background work: it finishes abandoned changes, removes superseded records, writes usage, and expires
 * unused clients. Every gateway runs it, and they need not take turns. One thread calls it, and it blocks.
 */
public final class RegistryUpkeep implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryUpkeep.class);
    private static final Duration TIME_LIMIT = Duration.ofSeconds(8);
    private static final int AT_ONCE = 200;
    private static final int ROUNDS_PER_EXPIRY = 5;
    private static final RegistryWriter.Author EXPIRY = new RegistryWriter.Author(Cause.UNUSED, "");

    private final ClientRegistry registry;
    private final RegistryWriter writer;
    private final ClientUsage usage;
    private final TokenEffects effects;
    private final RegionTime regionTime;
    private final Clock clock;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("jeton-clients", true));
    private int rounds;

    public RegistryUpkeep(
            ClientRegistry registry, ClientUsage usage, TokenEffects effects, RegionTime regionTime, Clock clock) {
        this.registry = registry;
        this.writer = new RegistryWriter(registry, effects, clock);
        this.usage = usage;
        this.effects = effects;
        this.regionTime = regionTime;
        this.clock = clock;
    }

    /** Runs a round every second, until it is closed. */
    public void start(Supplier<Collection<Realm>> realms) {
        var unused = timer.scheduleWithFixedDelay(() -> runRound(realms), 1, 1, SECONDS);
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }

    private void runRound(Supplier<Collection<Realm>> realms) {
        try {
            tidy();
            if (++rounds % ROUNDS_PER_EXPIRY == 0) {
                expire(realms.get());
            }
        } catch (RuntimeException e) {
            LOG.warn(
                    "Cannot look after the registry of clients yet: {}.",
                    UnavailableException.unwrap(e).getMessage());
        }
    }

    void tidy() {
        usage.flush().join();
        awaitAll(registry.index.untidy.stream()
                .filter(client -> !registry.index.claims.anyOn(client))
                .flatMap(this::superseded)
                .map(registry::delete));
        if (registry.index.claims.all().stream().anyMatch(this::isUnattended)) {
            // A claim may only seem to have stayed, to a gateway that has not been able to read.
            registry.catchUp(deadline()).join();
            awaitAll(registry.index.claims.all().stream()
                    .filter(this::isUnattended)
                    .map(this::finish));
        }
    }

    private Stream<TopicKey> superseded(Principal client) {
        List<ClientRecord> records =
                registry.index.get(client).map(StoredClient::records).orElse(List.of());
        return records.stream()
                .filter(record -> records.stream().anyMatch(other -> ClientMerge.supersedes(other, record)))
                .map(TopicKey::of);
    }

    private boolean isUnattended(OpenClaims.Claim claim) {
        return registry.nanos.getAsLong() - claim.seenAtNanos() > RegistryWriter.ABANDONED_AFTER.toNanos()
                || (claim.copied() && recordOf(claim).isPresent());
    }

    private CompletableFuture<?> finish(OpenClaims.Claim claim) {
        Optional<ClientRecord> written = recordOf(claim);
        return written.isPresent()
                ? writer.finish(written.get(), claim.key(), claim.copied(), deadline())
                : registry.delete(claim.key());
    }

    private Optional<ClientRecord> recordOf(OpenClaims.Claim claim) {
        return registry.index.get(claim.key().client()).stream()
                .flatMap(client -> client.records().stream())
                .filter(record -> record.getId() == claim.key().id())
                .findFirst();
    }

    /** A client goes only by the region's time, whatever this gateway's clock says. A disabled one stays, as its block does. */
    void expire(Collection<Realm> realms) {
        long nowMs = clock.millis();
        RegionTime time = regionTime.once();
        LongPredicate hasPassed = dueMs -> dueMs <= nowMs && time.hasReached(dueMs);
        for (Realm realm : realms) {
            ClientPolicy.Registration policy = realm.clientPolicy().registration();
            if (policy != null) {
                Predicate<StoredClient> isDue = client ->
                        !client.isDeleted() && !client.isDisabled() && hasPassed.test(client.expiresAtMs(policy));
                awaitAll(expiring(realm, isDue).map(client -> expire(client, policy)));
            }
            awaitAll(expiring(
                            realm,
                            client -> client.isDeleted() && hasPassed.test(client.activeAtMs() + Retention.HORIZON_MS))
                    .flatMap(client -> registry.index.get(client).stream())
                    .map(StoredClient::records)
                    // A superseded record would otherwise outlast the deletion for a moment.
                    .filter(records -> records.size() == 1)
                    .map(records -> registry.delete(TopicKey.of(records.get(0)))));
        }
    }

    private Stream<Principal> expiring(Realm realm, Predicate<StoredClient> isDue) {
        return registry.of(realm.name())
                .after("")
                .filter(client -> client.getValue().isExpiring() && isDue.test(client.getValue()))
                .map(client -> Principal.client(realm.name(), client.getKey()));
    }

    private CompletableFuture<?> expire(Principal client, ClientPolicy.Registration policy) {
        Optional<ClientRecord> seen = registry.index.get(client).map(StoredClient::state);
        RegistryWriter.Edit unlessChanged = current -> current
                .filter(state ->
                        seen.filter(old -> ClientMerge.covers(old, state)).isPresent())
                .orElseThrow(() -> new UnavailableException("the client has changed meanwhile"))
                .toBuilder()
                .setDeleted(true);
        return effects.hasLiveTokens(client, deadline())
                .thenCompose(inUse -> {
                    if (inUse) {
                        usage.gotToken(client, policy, clock.millis());
                        return completedFuture(null);
                    }
                    return writer.change(client, EXPIRY, unlessChanged, deadline());
                })
                // Another gateway may have been first. If not, a later round tries again.
                .exceptionally(failure -> null);
    }

    private static void awaitAll(Stream<CompletableFuture<?>> steps) {
        CompletableFuture.allOf(steps.limit(AT_ONCE).toArray(CompletableFuture<?>[]::new))
                .join();
    }

    private Deadline deadline() {
        return new Deadline(registry.nanos.getAsLong() + TIME_LIMIT.toNanos());
    }
}
