package dev.jeton.gateway.keys;

import com.nimbusds.jose.jwk.JWK;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.state.query.UnavailableException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The keys that count at one moment. Immutable. */
public final class KeySet {
    static final KeySet EMPTY = new KeySet(List.of(), "");

    private record Place(KeySpec spec, String region, int generation) {}

    private final List<RealmKey> keys;
    private final Map<String, RealmKey> byId = new HashMap<>();
    private final Map<KeySpec, RealmKey> inUse = new HashMap<>();

    /** Takes the keys in the topic's order, which settles a race between nodes that each made one. */
    KeySet(Collection<RealmKey> inOrder, String region) {
        Set<Place> taken = new HashSet<>();
        keys = inOrder.stream()
                .filter(key -> taken.add(new Place(
                        key.spec(), key.stored().getRegion(), key.stored().getGeneration())))
                .toList();
        for (RealmKey key : keys) {
            byId.put(key.id(), key);
            if (key.stored().getRegion().equals(region)) {
                inUse.put(key.spec(), key);
            }
        }
    }

    /** A new set of throwaway keys, for trying out what a configuration would issue. */
    public static KeySet sampleFor(Realm realm) {
        return new KeySet(
                KeySpec.neededBy(realm).stream()
                        .map(spec -> KeyRing.generate(spec, "", 0))
                        .toList(),
                "");
    }

    public Optional<RealmKey> byId(String kid) {
        return Optional.ofNullable(byId.get(kid));
    }

    boolean has(KeySpec spec) {
        return inUse.containsKey(spec);
    }

    /** The key that new tokens are made with. */
    public RealmKey inUse(KeySpec spec) {
        RealmKey key = inUse.get(spec);
        if (key == null) {
            throw new UnavailableException("the realm's keys are not ready");
        }
        return key;
    }

    /** Those of earlier algorithms too, since their tokens may still be live. */
    List<JWK> published(String realm) {
        return keys.stream()
                .filter(key -> key.spec().realm().equals(realm))
                .flatMap(key -> key.publicJwk().stream())
                .toList();
    }
}
