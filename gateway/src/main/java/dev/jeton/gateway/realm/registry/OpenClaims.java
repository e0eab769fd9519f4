package dev.jeton.gateway.realm.registry;

import dev.jeton.gateway.realm.Principal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The changes that are under way, in the topic's order. Thread-safe. */
final class OpenClaims {
    /**
     * One change's claim on its client.
     *
     * @param copied whether the change was made in another region
     * @param seenAtNanos when this process read it
     */
    record Claim(TopicKey key, boolean copied, long seenAtNanos) {}

    private final Map<Principal, Map<Long, Claim>> byClient = new HashMap<>();

    synchronized void add(Claim claim) {
        byClient.computeIfAbsent(claim.key().client(), client -> new LinkedHashMap<>(2))
                .putIfAbsent(claim.key().id(), claim);
    }

    synchronized void remove(TopicKey key) {
        byClient.computeIfPresent(key.client(), (client, claims) -> {
            claims.remove(key.id());
            return claims.isEmpty() ? null : claims;
        });
    }

    /** Whether this is its client's first claim, and so holds the lock. */
    synchronized boolean isFirst(TopicKey key) {
        return byClient.getOrDefault(key.client(), Map.of()).keySet().stream()
                .limit(1)
                .anyMatch(first -> first == key.id());
    }

    synchronized boolean anyOn(Principal client) {
        return byClient.containsKey(client);
    }

    synchronized List<Claim> all() {
        return byClient.values().stream()
                .flatMap(claims -> claims.values().stream())
                .toList();
    }
}
