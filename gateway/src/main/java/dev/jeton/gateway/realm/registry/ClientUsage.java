package dev.jeton.gateway.realm.registry;

import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.internal.ClientRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Notes when clients are used, for the few facts that the registry keeps about that. Requests only note, and {@link
 * RegistryUpkeep} writes. Thread-safe.
 */
public final class ClientUsage {
    /** How exact the time of a previous secret's last use is. It bounds the writes that a busy client causes. */
    private static final long SECRET_STEP_MS = Duration.ofMinutes(1).toMillis();

    /** An expiring client's use is written this many times within its idle lifetime, at most. */
    private static final int STEPS_PER_LIFETIME = 100;

    private final ClientRegistry registry;
    private final Map<Principal, Long> tokensAtMs = new ConcurrentHashMap<>();
    private final Map<Principal, Long> previousSecretsAtMs = new ConcurrentHashMap<>();

    public ClientUsage(ClientRegistry registry) {
        this.registry = registry;
    }

    /** Keeps an expiring client alive. */
    public void gotToken(Principal client, ClientPolicy.Registration policy, long nowMs) {
        long stepMs = policy.idleLifetime().toMillis() / STEPS_PER_LIFETIME;
        registry.index
                .get(client)
                .filter(stored -> stored.isExpiring() && (!stored.wasUsed() || nowMs - stored.activeAtMs() >= stepMs))
                .ifPresent(stored -> tokensAtMs.put(client, nowMs));
    }

    public void usedPreviousSecret(Principal client, long nowMs) {
        previousSecretsAtMs.put(client, nowMs);
    }

    /** Writes what has been noted. What fails to be written is noted again by the next use. */
    CompletableFuture<Void> flush() {
        return CompletableFuture.allOf(Stream.concat(
                        drain(tokensAtMs, ClientRecord.Builder::setUsedAtMs),
                        drain(previousSecretsAtMs, ClientUsage::notePreviousSecret))
                .toArray(CompletableFuture<?>[]::new));
    }

    private static void notePreviousSecret(ClientRecord.Builder client, long usedAtMs) {
        if (usedAtMs - client.getSecrets().getPreviousUsedAtMs() >= SECRET_STEP_MS
                && usedAtMs >= client.getSecrets().getStamp().getTimeMs()) {
            client.getSecretsBuilder().setPreviousUsedAtMs(usedAtMs);
        }
    }

    // These times only grow in a merge, so they need no claim.
    private Stream<CompletableFuture<Void>> drain(
            Map<Principal, Long> noted, BiConsumer<ClientRecord.Builder, Long> note) {
        List<CompletableFuture<Void>> writes = new ArrayList<>();
        Map.copyOf(noted).forEach((client, atMs) -> {
            noted.remove(client, atMs);
            registry.of(client.realm())
                    .live(client.name())
                    .map(StoredClient::state)
                    .ifPresent(before -> {
                        ClientRecord.Builder after = before.toBuilder();
                        note.accept(after, atMs);
                        if (!ClientMerge.covers(before, after.build())) {
                            writes.add(
                                    registry.publish(after.setId(Stamps.newId()).build()));
                        }
                    });
        });
        return writes.stream();
    }
}
