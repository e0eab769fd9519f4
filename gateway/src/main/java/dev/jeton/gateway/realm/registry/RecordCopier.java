package dev.jeton.gateway.realm.registry;

import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.internal.ChangeStamp;
import dev.jeton.schemas.internal.ClientChange;
import dev.jeton.schemas.internal.ClientOrigin;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.ClientSettings;
import dev.jeton.schemas.internal.ClientStatus;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.store.Retention;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/**
 * Merges records from elsewhere, another region or an export, into this region's topic. That topic then has every client
 * by itself, so a region can be retired without loss. Its methods block.
 */
public final class RecordCopier {
    static final int BATCH = 500;

    private static final Duration TIME_LIMIT = Duration.ofSeconds(20);

    private final ClientRegistry registry;

    public RecordCopier(ClientRegistry registry) {
        this.registry = registry;
    }

    /** Writes those records that tell something new. It may be repeated. */
    public void copy(List<ClientRecord> records) {
        for (int from = 0; from < records.size(); from += BATCH) {
            copyBatch(records.subList(from, Math.min(records.size(), from + BATCH)), unknown -> true);
        }
    }

    /** The same for records of a mirrored topic, which may have stood still for long. */
    void copyMirrored(List<ClientRecord> records, long nowMs) {
        // An expiring client's deletion is forgotten in the end, and an older record must not then bring it back.
        copyBatch(
                records,
                unknown -> unknown.getOrigin() != ClientOrigin.OPEN_REGISTRATION
                        || StoredClient.activeAtMs(unknown) + Retention.STALE_COPY_MS > nowMs);
    }

    /** Disables, without an event, each client whose last change here is older than the given one. Returns those. */
    public List<Principal> disableOlderThan(Map<Principal, Long> changedAtMs, String actor, long nowMs) {
        catchUp();
        List<Principal> outdated = new ArrayList<>();
        changedAtMs.forEach((client, timeMs) -> registry.of(client.realm())
                .live(client.name())
                .map(StoredClient::state)
                .filter(state -> state.getLastChange().getStamp().getTimeMs() < timeMs)
                .ifPresent(state -> {
                    disabled(state, actor, nowMs)
                            .ifPresent(record -> registry.publish(record).join());
                    outdated.add(client);
                }));
        return outdated;
    }

    /**
     * Puts a disabled client without settings in the place of each of these that the registry lacks, so that its tokens stay
     * refused. A real record of it, from another region, wins over that. Returns those.
     */
    public List<Principal> standInFor(Set<Principal> clients, String actor) {
        catchUp();
        List<Principal> missing = clients.stream()
                .filter(client -> registry.index.get(client).isEmpty())
                .toList();
        copy(missing.stream()
                .map(client -> Stamps.recordOf(
                                ClientRecord.newBuilder()
                                        .setRealm(client.realm())
                                        .setClientId(client.name())
                                        .setSettings(ClientSettings.newBuilder().setJson("{}"))
                                        .setStatus(ClientStatus.newBuilder().setDisabled(true))
                                        .build(),
                                ClientRecord.getDefaultInstance(),
                                changeBy(actor, 0))
                        .orElseThrow())
                .toList());
        return missing;
    }

    private static ClientChange changeBy(String actor, long timeMs) {
        return ClientChange.newBuilder()
                .setStamp(ChangeStamp.newBuilder().setTimeMs(timeMs).setNonce(Stamps.newId()))
                .setCause(Cause.ADMINISTRATOR)
                .setActor(actor)
                .build();
    }

    private static Optional<ClientRecord> disabled(ClientRecord before, String actor, long nowMs) {
        return Stamps.recordOf(
                before.toBuilder()
                        .setStatus(before.getStatus().toBuilder().setDisabled(true))
                        .build(),
                before,
                changeBy(actor, nowMs));
    }

    private void copyBatch(List<ClientRecord> records, Predicate<ClientRecord> admitsUnknown) {
        catchUp();
        List<ClientRecord> news = new ArrayList<>();
        List<CompletableFuture<Void>> claims = new ArrayList<>();
        for (ClientRecord record : records) {
            TopicKey key = TopicKey.of(record);
            Optional<ClientRecord> known = registry.index.get(key.client()).map(StoredClient::state);
            if (known.map(state -> !ClientMerge.covers(state, record)).orElseGet(() -> admitsUnknown.test(record))) {
                news.add(record);
            }
            // This region may have issued tokens after the deletion, which its cut-off does not cover.
            if (known.filter(state -> ClientMerge.ends(record, state)).isPresent()) {
                claims.add(registry.claim(key, true));
            }
        }
        claims.forEach(CompletableFuture::join);
        news.stream().map(registry::publish).toList().forEach(CompletableFuture::join);
    }

    private void catchUp() {
        registry.catchUp(new Deadline(registry.nanos.getAsLong() + TIME_LIMIT.toNanos()))
                .join();
    }
}
