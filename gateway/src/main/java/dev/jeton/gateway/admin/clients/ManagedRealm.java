package dev.jeton.gateway.admin.clients;

import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.internal.Roster;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/**
 * The realm whose clients an administrator works on, as far as it is known.
 *
 * @param roster the names that the region's configuration has for it
 * @param configured empty for a command, which has no configuration
 */
public record ManagedRealm(Roster roster, Optional<Realm> configured) {
    String name() {
        return roster.getRealm();
    }

    /** What a client is checked against. */
    Realm orDefault() {
        return configured.orElseGet(() -> ClientJson.defaultRealm(name()));
    }

    /** The ids of the configuration's clients, in order. */
    NavigableSet<String> listedIds() {
        NavigableSet<String> ids = new TreeSet<>(roster.getClientsList());
        configured.ifPresent(realm -> ids.addAll(realm.fileClients().keySet()));
        return ids;
    }

    boolean lists(String id) {
        return roster.getClientsList().contains(id)
                || configured
                        .filter(realm -> realm.fileClients().containsKey(id))
                        .isPresent();
    }

    /** Whether the id has just left the configuration, so that its tokens are suspended or about to be revoked. */
    boolean isLeaving(String id) {
        return roster.getDepartingClientsList().contains(id)
                || roster.getSuspensionsList().stream()
                        .anyMatch(suspension -> suspension.getClientId().equals(id));
    }

    ClientView viewOfListed(String id) {
        return configured
                .map(realm -> realm.fileClients().get(id))
                .map(ClientView::of)
                .orElseGet(() -> ClientView.ofListed(id));
    }
}
