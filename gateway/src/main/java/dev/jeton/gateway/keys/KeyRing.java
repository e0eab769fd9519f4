package dev.jeton.gateway.keys;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.nimbusds.jose.JOSEException;
import dev.jeton.gateway.credential.Randomness;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Deployment;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.StoredKey;
import dev.jeton.schemas.internal.WrappedKey;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.query.UnavailableException;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's copy of the keys topic. The topic's thread writes it, and any thread reads.
 *
 * <p>Nodes need no lock to agree. Each publishes what it finds missing and reads the topic to its end; the first record
 * for a place wins everywhere, and the losers take theirs back.
 */
public final class KeyRing {
    private static final Logger LOG = LoggerFactory.getLogger(KeyRing.class);
    private static final String DEPLOYMENT = "deployment/";
    private static final Duration SETUP_TIME = Duration.ofSeconds(30);

    private final SharedTopic topic;
    private final MasterKey master;
    private final String region;
    private final Clock clock;
    private final Map<String, RealmKey> inOrder = new LinkedHashMap<>();

    private volatile KeySet keys = KeySet.EMPTY;
    private volatile @Nullable Deployment deployment;
    private volatile @Nullable String problem;

    private KeyRing(SharedTopic topic, MasterKey master, String region, Clock clock) {
        this.topic = topic;
        this.master = master;
        this.region = region;
        this.clock = clock;
    }

    /**
     * Reads the topic, and at a first start founds the deployment. Blocks.
     *
     * @throws KeyException if the topic belongs to another master key, region or partition count
     */
    public static KeyRing open(SharedTopic topic, MasterKey master, String region, int partitions, Clock clock) {
        KeyRing ring = new KeyRing(topic, master, region, clock);
        topic.follow(ring::read);
        ring.catchUpNow();
        if (ring.deployment == null && ring.problem == null) {
            ring.found(partitions);
        }
        ring.check(partitions);
        return ring;
    }

    public KeySet keys() {
        return keys;
    }

    public byte[] tokenKey() {
        return requireNonNull(deployment).getTokenKey().toByteArray();
    }

    /** Says that there is no such key only after reading the topic to its end: another node may just have made it. */
    public CompletableFuture<Optional<RealmKey>> find(String kid, Deadline deadline) {
        Optional<RealmKey> known = keys.byId(kid);
        if (known.isPresent()) {
            return completedFuture(known);
        }
        return topic.catchUp(deadline).thenApply(done -> {
            if (problem != null) {
                throw new UnavailableException("this node cannot read all keys");
            }
            return keys.byId(kid);
        });
    }

    /** Makes the keys that these realms lack. Blocks. */
    public void provide(Collection<Realm> realms) {
        List<RealmKey> made = realms.stream()
                .flatMap(realm -> KeySpec.neededBy(realm).stream())
                .filter(spec -> !keys.has(spec))
                .map(spec -> generate(spec, region, clock.millis()))
                .toList();
        CompletableFuture.allOf(made.stream()
                        .map(key -> publish(
                                key.id(),
                                KeyMaterial.newBuilder().setKey(key.stored()).build()))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
        catchUpNow();
        made.stream()
                .filter(key -> keys.byId(key.id()).isEmpty())
                .forEach(lost -> topic.publish(lost.id(), null).join());
    }

    static RealmKey generate(KeySpec spec, String region, long nowMs) {
        try {
            return new RealmKey(StoredKey.newBuilder()
                    .setRealm(spec.realm())
                    .setPurpose(spec.purpose())
                    .setRegion(region)
                    .setCreatedAtMs(nowMs)
                    .setJwk(spec.generate(HexFormat.of().formatHex(Randomness.bytes(8)))
                            .toJSONString())
                    .build());
        } catch (ParseException | JOSEException e) {
            throw new IllegalStateException("a new key is not usable", e);
        }
    }

    private void found(int partitions) {
        String name = DEPLOYMENT + master.id();
        // Derived, so that regions that start apart agree on it. Stored, so that it outlives this master key.
        Deployment.Builder founded = Deployment.newBuilder()
                .setRegion(region)
                .setPartitions(partitions)
                .setTokenKey(ByteString.copyFrom(master.derive("token-key")));
        publish(name, KeyMaterial.newBuilder().setDeployment(founded).build()).join();
        catchUpNow();
        if (deployment == null) {
            topic.publish(name, null).join();
        }
    }

    private void check(int partitions) {
        Deployment found = deployment;
        if (problem != null || found == null) {
            throw new KeyException(requireNonNullElse(problem, "The topic " + Topics.KEYS + " is damaged."));
        }
        if (found.getPartitions() != partitions) {
            throw new KeyException(
                    "The topic " + Topics.LOG + " has " + partitions + " partitions, but its tokens are spread over "
                            + found.getPartitions() + "; Jeton's topics cannot be resized in place.");
        }
        if (!found.getRegion().equals(region)) {
            throw new KeyException("This Kafka holds the region '" + found.getRegion() + "', not '" + region
                    + "'; start with --region " + found.getRegion() + ", or give each region a Kafka of its own.");
        }
    }

    private CompletableFuture<Void> publish(String name, KeyMaterial material) {
        return topic.publish(name, master.wrap(name, material).toByteArray());
    }

    private void catchUpNow() {
        topic.catchUp(new Deadline(System.nanoTime() + SETUP_TIME.toNanos())).join();
    }

    private void read(String name, byte @Nullable [] value) {
        try {
            if (value == null) {
                inOrder.remove(name);
            } else {
                accept(name, Format.parse(WrappedKey.parser(), value));
            }
            keys = new KeySet(inOrder.values(), region);
        } catch (NewerFormatException e) {
            problem = "A record in " + Topics.KEYS + " cannot be read: " + e.getMessage() + ".";
            LOG.error("{}", problem);
        } catch (InvalidProtocolBufferException | ParseException | JOSEException e) {
            LOG.error("Skipped a damaged record in {}.", Topics.KEYS);
        }
    }

    private void accept(String name, WrappedKey wrapped) throws ParseException, JOSEException {
        if (!wrapped.getMasterKeyId().equals(master.id())) {
            if (deployment == null && problem == null && name.startsWith(DEPLOYMENT)) {
                problem = "The master key is not the one that this deployment was created with (it has fingerprint "
                        + master.id() + "); set JETON_MASTER_KEY to the original, or restore master.key.";
            }
            return;
        }
        KeyMaterial material = master.unwrap(name, wrapped).orElseThrow(() -> new JOSEException("damaged"));
        if (material.hasKey()) {
            inOrder.put(name, new RealmKey(material.getKey()));
        } else if (deployment == null && problem == null) {
            deployment = material.getDeployment();
        }
    }
}
