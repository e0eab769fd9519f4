package dev.jeton.gateway.keys;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.internal.StoredKey;
import dev.jeton.state.query.RegionTime;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.Retention;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes keys through their life: made, published, signing, superseded, and gone after their last token. Every gateway
 * runs it, and they need not take turns. A key is replaced or deleted only by the {@link RegionTime}.
 */
public final class KeyKeeper {
    private static final Logger LOG = LoggerFactory.getLogger(KeyKeeper.class);

    private final KeyRing ring;
    private final LongSupplier clock;
    private final RegionTime regionTime;

    public KeyKeeper(KeyRing ring, LongSupplier clock, RegionTime regionTime) {
        this.regionTime = regionTime;
        this.ring = ring;
        this.clock = clock;
    }

    /** Keeps the keys in the background until it is closed. */
    public AutoCloseable start(Supplier<Collection<Realm>> realms) {
        ScheduledExecutorService timer =
                Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("jeton-keys", true));
        var unused = timer.scheduleWithFixedDelay(() -> keepQuietly(realms.get()), 1, 1, SECONDS);
        return timer::shutdownNow;
    }

    private void keepQuietly(Collection<Realm> realms) {
        try {
            keep(realms);
        } catch (RuntimeException e) {
            LOG.warn(
                    "Cannot update the keys: {}", UnavailableException.unwrap(e).getMessage());
        }
    }

    /** Blocks until the realms have their keys. */
    public synchronized void keep(Collection<Realm> realms) {
        if (!ring.isComplete()) {
            return;
        }
        long now = clock.getAsLong();
        KeySet keys = ring.keys();
        // Asked at most once, and only if something is due by this node's own clock.
        RegionTime time = regionTime.once();
        List<RealmKey> changed = new ArrayList<>();
        // Deletes the keys that lost a race too. Their nodes may have died first, and compaction could put one ahead of
        // the winner.
        List<RealmKey> retired = new ArrayList<>(keys.beaten());
        for (Realm realm : realms) {
            Set<RealmKey> current = new HashSet<>();
            for (KeySpec spec : KeySpec.neededBy(realm)) {
                current.addAll(activeAndLater(keys, spec, now));
                nextIfDue(keys, spec, realm, now, time).ifPresent(changed::add);
            }
            for (RealmKey key : keys.own().stream()
                    .filter(key -> key.spec().realm().equals(realm.name()))
                    .toList()) {
                StoredKey.Builder updated = current.contains(key)
                        ? inForce(key.stored().toBuilder(), key.spec(), realm)
                        : superseded(key.stored(), now, time);
                if (!current.contains(key) && hasOutlivedItsTokens(updated, now, time)) {
                    retired.add(key);
                } else if (!updated.build().equals(key.stored())) {
                    changed.add(RealmKey.of(updated));
                }
            }
        }
        if (!changed.isEmpty() || !retired.isEmpty()) {
            ring.put(changed);
            ring.remove(retired);
        }
    }

    private static boolean hasOutlivedItsTokens(StoredKey.Builder key, long now, RegionTime time) {
        long supersededMs = key.getSupersededAtMs();
        return supersededMs > 0
                && now - supersededMs - Retention.MARGIN_MS > key.getTokenLifetimeMs()
                && time.hasReached(supersededMs + key.getTokenLifetimeMs());
    }

    private static List<RealmKey> activeAndLater(KeySet keys, KeySpec spec, long now) {
        List<RealmKey> generations = keys.generations(spec);
        return generations.subList(
                0,
                keys.active(spec, now)
                        .map(active -> generations.indexOf(active) + 1)
                        .orElse(generations.size()));
    }

    private Optional<RealmKey> nextIfDue(KeySet keys, KeySpec spec, Realm realm, long now, RegionTime time) {
        long activeFrom = 0;
        if (keys.active(spec, now).isPresent()) {
            Duration rotation = realm.keys().rotation();
            StoredKey newest = keys.generations(spec).get(0).stored();
            if (rotation == null || spec.isShared()) {
                return Optional.empty();
            }
            long dueMs = Math.max(newest.getCreatedAtMs(), newest.getActiveFromMs()) + rotation.toMillis();
            if (now < dueMs || !time.hasReached(dueMs)) {
                return Optional.empty();
            }
            activeFrom = now + realm.keys().leadTime().toMillis();
        }
        return Optional.of(RealmKey.of(inForce(keys.describeNext(spec, spec.generate(ring.region()), now), spec, realm)
                .setActiveFromMs(activeFrom)));
    }

    // Notes how long the key's tokens and cached copies can live. Both only grow, since older ones outlast a change of
    // configuration.
    private static StoredKey.Builder inForce(StoredKey.Builder key, KeySpec spec, Realm realm) {
        return key.clearSupersededAtMs()
                .setTokenLifetimeMs(Math.max(key.getTokenLifetimeMs(), spec.tokenLifetimeMs(realm)))
                .setLeadTimeMs(
                        Math.max(key.getLeadTimeMs(), realm.keys().leadTime().toMillis()));
    }

    private static StoredKey.Builder superseded(StoredKey key, long now, RegionTime time) {
        return key.toBuilder()
                .setSupersededAtMs(
                        key.getSupersededAtMs() > 0
                                ? key.getSupersededAtMs()
                                : time.latestOr(now).orElse(0));
    }
}
