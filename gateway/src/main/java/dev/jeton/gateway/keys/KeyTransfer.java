package dev.jeton.gateway.keys;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.internal.Deployment;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.schemas.internal.StoredKey;
import dev.jeton.schemas.internal.Suspension;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.schemas.internal.WrappedKey;
import dev.jeton.state.query.SharedTopic;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A deployment's keys on their way through an export, wrapped by the master key as they are in Kafka. */
public final class KeyTransfer {
    private static final String NAME = "export";

    private final MasterKey master;
    private final List<KeyMaterial> materials;

    public KeyTransfer(MasterKey master, List<WrappedKey> wrapped) {
        this.master = master;
        this.materials = wrapped.stream()
                .map(key ->
                        master.unwrap(NAME, key).orElseThrow(() -> new KeyException("A key in the export is damaged.")))
                .toList();
    }

    /**
     * Wraps every key for an export. Other regions' are included, since such a region may be gone when the export is
     * used.
     */
    public static List<WrappedKey> pack(KeyRing ring, MasterKey master) {
        Deployment.Builder deployment = Deployment.newBuilder().setTokenKey(ByteString.copyFrom(ring.tokenKey()));
        return Stream.of(
                        Stream.of(KeyMaterial.newBuilder().setDeployment(deployment)),
                        ring.keys().withdrawals().stream()
                                .map(withdrawal -> KeyMaterial.newBuilder().setWithdrawal(withdrawal)),
                        ring.keys().all().stream()
                                .map(key -> KeyMaterial.newBuilder().setKey(key.stored())),
                        ring.rosters().stream()
                                .map(roster -> KeyMaterial.newBuilder().setRoster(roster)))
                .flatMap(kind -> kind)
                .map(material -> master.wrap(NAME, material.build()))
                .toList();
    }

    /** Founds the region on {@code topics} if it is new, and opens it. */
    public KeyRing open(SharedTopic topic, String region, int partitions, TopicIds topics) {
        KeyRing ring = KeyRing.open(topic, master, region, partitions, topics, tokenKey());
        requireSameDeployment(ring);
        return ring;
    }

    private ByteString tokenKey() {
        return materials.get(0).getDeployment().getTokenKey();
    }

    public void requireSameDeployment(KeyRing ring) {
        if (!ByteString.copyFrom(ring.tokenKey()).equals(tokenKey())) {
            throw new KeyException(
                    "The export is of another deployment, which hashes tokens with another key; import it into an empty Kafka.");
        }
    }

    /** Adds what the region lacks. */
    public void unpack(KeyRing ring) {
        KeySet before = ring.keys();
        Set<String> rostered = ring.rosters().stream().map(Roster::getRealm).collect(Collectors.toSet());
        ring.put(materials.stream()
                .filter(material -> material.hasWithdrawal()
                        || (material.hasRoster()
                                && !rostered.contains(material.getRoster().getRealm())))
                .map(KeyTransfer::withGraceRestarted));
        ring.put(materials.stream()
                .filter(KeyMaterial::hasKey)
                .map(material -> RealmKey.of(material.getKey().toBuilder()))
                .filter(key -> !before.hasHad(key.id()))
                .map(key -> KeyMaterial.newBuilder().setKey(placed(key, before))));
    }

    // Restarts the grace period of suspended names, since one may have come back in time after the export was made.
    private static KeyMaterial.Builder withGraceRestarted(KeyMaterial material) {
        KeyMaterial.Builder copy = material.toBuilder();
        if (copy.hasRoster()) {
            copy.getRosterBuilder().getSuspensionsBuilderList().forEach(Suspension.Builder::clearSinceMs);
        }
        return copy;
    }

    // Decides whether an imported key signs. Where the region has made its own, imported keys only verify until they
    // retire.
    private static StoredKey.Builder placed(RealmKey key, KeySet before) {
        StoredKey.Builder stored = key.stored().toBuilder();
        return before.own().stream().anyMatch(own -> own.spec().equals(key.spec()))
                ? stored.setRegion("import " + key.id())
                : stored;
    }
}
