package dev.jeton.gateway.keys;

import com.nimbusds.jose.jwk.JWK;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.internal.StoredKey;
import dev.jeton.schemas.internal.Withdrawal;
import dev.jeton.state.query.UnavailableException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The keys that count at one moment. Immutable. */
public final class KeySet {
    static final KeySet EMPTY = new KeySet(List.of(), List.of(), "");

    private record Place(KeySpec spec, String region, int generation) {}

    private final String region;
    private final List<RealmKey> own;
    private final List<RealmKey> beaten;
    private final List<RealmKey> keys;
    private final List<Withdrawal> withdrawals;
    private final Map<String, RealmKey> byId = new LinkedHashMap<>();
    private final Map<KeySpec, List<RealmKey>> newestFirst;

    /** Takes each topic's keys in its order, this region's topic first. */
    KeySet(List<List<RealmKey>> topics, Collection<Withdrawal> withdrawals, String region) {
        Set<String> withdrawn = withdrawals.stream().map(Withdrawal::getKid).collect(Collectors.toSet());
        this.region = region;
        this.withdrawals = withdrawals.stream().distinct().toList();
        own = topics.stream()
                .limit(1)
                .flatMap(topic -> winners(topic, withdrawn))
                .toList();
        beaten = topics.stream()
                .limit(1)
                .flatMap(List::stream)
                .filter(key -> !own.contains(key))
                .toList();
        topics.stream().flatMap(topic -> winners(topic, withdrawn)).forEach(key -> byId.putIfAbsent(key.id(), key));
        keys = List.copyOf(byId.values());
        newestFirst = own.stream()
                .filter(key -> key.stored().getRegion().equals(region))
                .sorted(Comparator.comparingInt(key -> -key.stored().getGeneration()))
                .collect(Collectors.groupingBy(RealmKey::spec));
    }

    // Keeps the first key of each generation: the topic's order settles a race between nodes that each made one.
    private static Stream<RealmKey> winners(List<RealmKey> inOrder, Set<String> withdrawn) {
        Set<Place> taken = new HashSet<>();
        return inOrder.stream()
                .filter(key -> !withdrawn.contains(key.id()))
                .filter(key -> taken.add(new Place(
                        key.spec(), key.stored().getRegion(), key.stored().getGeneration())));
    }

    /** A new set of throwaway keys, for trying out what a configuration would issue. */
    public static KeySet sampleFor(Realm realm) {
        return new KeySet(
                List.of(Stream.of(KeySpec.access(realm), KeySpec.encryption(realm))
                        .map(spec -> RealmKey.of(spec.describe(spec.generate(""))))
                        .toList()),
                List.of(),
                "");
    }

    public Optional<RealmKey> byId(String kid) {
        return Optional.ofNullable(byId.get(kid));
    }

    /** The key that new tokens are made with. */
    public RealmKey inUse(KeySpec spec, long nowMs) {
        return active(spec, nowMs).orElseThrow(() -> new UnavailableException("the realm's keys are not ready"));
    }

    Optional<RealmKey> active(KeySpec spec, long nowMs) {
        return generations(spec).stream()
                .filter(key -> key.stored().getActiveFromMs() <= nowMs)
                .findFirst();
    }

    /** This region's keys for one purpose, newest first. */
    List<RealmKey> generations(KeySpec spec) {
        return newestFirst.getOrDefault(spec, List.of());
    }

    /**
     * The generation after this set's newest, to which the caller adds when it becomes active. It loses to a key that
     * another node has made since.
     */
    StoredKey.Builder describeNext(KeySpec spec, JWK jwk, long nowMs) {
        StoredKey.Builder next = spec.describe(jwk).setRegion(region).setCreatedAtMs(nowMs);
        generations(spec).stream()
                .findFirst()
                .map(RealmKey::stored)
                .ifPresent(newest -> next.setGeneration(newest.getGeneration() + 1)
                        .setTokenLifetimeMs(newest.getTokenLifetimeMs())
                        .setLeadTimeMs(newest.getLeadTimeMs()));
        return next;
    }

    /** The keys in this region's own topic. Only this region retires them. */
    List<RealmKey> own() {
        return own;
    }

    /** The keys in this region's topic that lost a race or were withdrawn, and so are to be deleted. */
    List<RealmKey> beaten() {
        return beaten;
    }

    List<Withdrawal> withdrawals() {
        return withdrawals;
    }

    List<RealmKey> all() {
        return keys;
    }

    /** The realm's public keys, including those that do not sign yet or any more. */
    public List<JWK> published(String realm) {
        return keys.stream()
                .filter(key -> key.spec().realm().equals(realm))
                .flatMap(key -> key.publicJwk().stream())
                .toList();
    }

    public List<String> withdrawn(String realm) {
        return withdrawals.stream()
                .filter(withdrawal -> withdrawal.getRealm().equals(realm))
                .map(Withdrawal::getKid)
                .toList();
    }

    public boolean hasHad(String kid) {
        return byId.containsKey(kid)
                || withdrawals.stream().map(Withdrawal::getKid).anyMatch(kid::equals);
    }
}
