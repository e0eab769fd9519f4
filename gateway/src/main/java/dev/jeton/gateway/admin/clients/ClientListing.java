package dev.jeton.gateway.admin.clients;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.gateway.realm.registry.StoredClient;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.state.query.Deadline;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Shows a realm's clients: the configuration's and the registry's together, in the order of their ids. */
public record ClientListing(ClientRegistry registry, ManagedRealm realm, Clock clock) {
    /** The cursor is empty on the last page. */
    public record Page(List<Map<String, Object>> clients, Optional<String> cursor) {}

    /** Those after the cursor whose id or name has {@code search} in it, in any letter case. */
    public CompletableFuture<Page> list(String search, int limit, String cursor, Deadline deadline) {
        // Off the caller's thread, since a search may read every client.
        return registry.catchUp(deadline)
                .thenApplyAsync(read -> page(search.strip().toLowerCase(Locale.ROOT), limit, cursor));
    }

    public CompletableFuture<ClientView> show(String id, Deadline deadline) {
        if (realm.lists(id)) {
            return completedFuture(realm.viewOfListed(id));
        }
        return registry.catchUp(deadline)
                .thenApply(read ->
                        registry.of(realm.name()).live(id).map(this::viewOf).orElseThrow(ClientListing::noSuchClient));
    }

    /** Whether this id is taken, as far as the topic has been read. */
    public boolean has(String id) {
        return realm.lists(id)
                || realm.isLeaving(id)
                || registry.of(realm.name()).live(id).isPresent();
    }

    static Refusal noSuchClient() {
        return ErrorCode.NOT_FOUND.because("no_such_client", "The realm has no client with that id.");
    }

    private Page page(String search, int limit, String cursor) {
        NavigableSet<String> listed = realm.listedIds();
        SortedMap<String, ClientView> found = new TreeMap<>();
        listed.tailSet(cursor, false).stream()
                .map(id -> Map.entry(id, realm.viewOfListed(id)))
                .filter(client -> has(client.getKey(), search)
                        || has(String.valueOf(client.getValue().json().getOrDefault("name", "")), search))
                .limit(limit + 1L)
                .forEach(client -> found.put(client.getKey(), client.getValue()));
        registry.of(realm.name())
                .after(cursor)
                .filter(client -> !client.getValue().isDeleted() && !listed.contains(client.getKey()))
                .filter(client -> has(client.getKey(), search)
                        || has(client.getValue().state().getSettings().getName(), search))
                .limit(limit + 1L)
                .forEach(client -> found.put(client.getKey(), viewOf(client.getValue())));
        List<String> ids = List.copyOf(found.keySet());
        return new Page(
                found.values().stream().limit(limit).map(ClientView::json).toList(),
                ids.size() > limit ? Optional.of(ids.get(limit - 1)) : Optional.empty());
    }

    private ClientView viewOf(StoredClient stored) {
        return ClientView.of(stored.state(), realm.configured(), clock.millis());
    }

    private static boolean has(String text, String search) {
        return text.toLowerCase(Locale.ROOT).contains(search);
    }
}
