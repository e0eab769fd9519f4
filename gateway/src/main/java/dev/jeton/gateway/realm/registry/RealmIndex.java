package dev.jeton.gateway.realm.registry;

import dev.jeton.schemas.internal.ClientOrigin;
import dev.jeton.schemas.internal.ClientRecord;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterators;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** One realm's clients by id, and what must be known of them all at once. One thread writes it, and any may read. */
public final class RealmIndex {
    private final Map<String, StoredClient> byId = new ConcurrentHashMap<>();
    /** For listings alone. In a large registry, a search of it would be a tenth of a request's work. */
    private final NavigableSet<String> sortedIds = new ConcurrentSkipListSet<>();

    private final Map<String, Integer> clientsByOrigin = new ConcurrentHashMap<>();
    private final Set<String> takingLogout = ConcurrentHashMap.newKeySet();
    private final AtomicInteger expiring = new AtomicInteger();
    private final AtomicInteger live = new AtomicInteger();
    private final AtomicLong longestAccessMs = new AtomicLong();
    private final AtomicLong longestRefreshMs = new AtomicLong();

    private volatile boolean anyIsFapi2;

    /** The client with this id, even a deleted one. */
    public Optional<StoredClient> get(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    public Optional<StoredClient> live(String id) {
        return get(id).filter(client -> !client.isDeleted());
    }

    /** Those whose ids come after this one, in order, with the deleted ones. */
    public Stream<Map.Entry<String, StoredClient>> after(String id) {
        // Not the set's own stream, which would count the ids first.
        return StreamSupport.stream(
                        Spliterators.spliteratorUnknownSize(
                                sortedIds.tailSet(id, false).iterator(), 0),
                        false)
                .flatMap(next -> get(next).map(client -> Map.entry(next, client)).stream());
    }

    public boolean listsOrigin(String origin) {
        return clientsByOrigin.containsKey(origin);
    }

    /** How many clients open registration has made, and not lost again. */
    public int expiringCount() {
        return expiring.get();
    }

    int liveCount() {
        return live.get();
    }

    /** The longest lifetime that a client has set for itself, or 0. It only grows. */
    public long longestAccessMs() {
        return longestAccessMs.get();
    }

    public long longestRefreshMs() {
        return longestRefreshMs.get();
    }

    public Set<String> backchannelLogoutClients() {
        return Collections.unmodifiableSet(takingLogout);
    }

    /** It stays true once it is. */
    public boolean anyIsFapi2() {
        return anyIsFapi2;
    }

    void put(String id, StoredClient client, ClientRecord state) {
        // Counted before the old one is taken off, so that an origin that stays is never missing.
        count(state, 1);
        Optional.ofNullable(byId.put(id, client)).ifPresent(old -> count(old.state(), -1));
        sortedIds.add(id);
        if (state.getSettings().getTakesBackchannelLogout() && !state.getDeleted()) {
            takingLogout.add(id);
        } else {
            takingLogout.remove(id);
        }
        if (state.getSettings().getFapi2()) {
            anyIsFapi2 = true;
        }
        longestAccessMs.accumulateAndGet(state.getSettings().getAccessLifetimeMs(), Math::max);
        longestRefreshMs.accumulateAndGet(state.getSettings().getRefreshLifetimeMs(), Math::max);
    }

    void remove(String id) {
        sortedIds.remove(id);
        takingLogout.remove(id);
        Optional.ofNullable(byId.remove(id)).ifPresent(old -> count(old.state(), -1));
    }

    private void count(ClientRecord state, int step) {
        if (state.getDeleted()) {
            return;
        }
        live.addAndGet(step);
        if (state.getOrigin() == ClientOrigin.OPEN_REGISTRATION) {
            expiring.addAndGet(step);
        }
        if (!state.getStatus().getDisabled()) {
            for (String origin : state.getSettings().getAllowedOriginsList()) {
                clientsByOrigin.merge(origin, step, (before, more) -> before + more == 0 ? null : before + more);
            }
        }
    }
}
