package dev.jeton.gateway.realm;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.state.query.Deadline;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The clients that are not in the configuration: those of the registry, and those with a metadata document. Thread-safe. */
public interface RuntimeClients {
    /** For a configuration that is only being looked at. */
    RuntimeClients NONE = new RuntimeClients() {};

    /** What is known of a client's tokens, beside what the stores say. */
    enum Standing {
        GOOD,
        DISABLED,
        DELETED
    }

    /** A usable client, as every answered change has left it. */
    default CompletableFuture<Optional<Client>> find(Realm realm, String id, Deadline deadline) {
        return completedFuture(Optional.empty());
    }

    /** The same from memory alone, which may be a moment behind, and lacks a document that has not been fetched. */
    default Optional<Client> known(Realm realm, String id) {
        return Optional.empty();
    }

    default CompletableFuture<Standing> standingOf(Realm realm, String id, Deadline deadline) {
        return completedFuture(Standing.GOOD);
    }

    /** Whether any of them has this in {@code allowedOrigins}. */
    default boolean listsOrigin(Realm realm, String origin) {
        return false;
    }

    /** The longest lifetime that any of them has set for its access tokens, or 0. */
    default long longestAccessMs(Realm realm) {
        return 0;
    }

    default long longestRefreshMs(Realm realm) {
        return 0;
    }

    /** Whether any of them has, or has had, the security profile FAPI 2. */
    default boolean anyIsFapi2(Realm realm) {
        return false;
    }

    /** The ids of those that have a {@code backchannelLogoutUri}. */
    default Set<String> backchannelLogoutClients(Realm realm) {
        return Set.of();
    }

    default void gotToken(Realm realm, Client client, long nowMs) {}

    default void usedPreviousSecret(Realm realm, Client client, long nowMs) {}
}
