package dev.jeton.gateway.keys;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import com.nimbusds.jose.jwk.JWK;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Deployment;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.StoredKey;
import dev.jeton.schemas.internal.Withdrawal;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * This process's way to the keys topic. Methods that write block until every write has been read back.
 *
 * <p>Nodes need no lock to agree. Each publishes what it finds missing and reads the topic to its end; the first record
 * for a place wins everywhere, and the losers take theirs back.
 */
public final class KeyRing {
    private static final Duration SETUP_TIME = Duration.ofSeconds(30);

    private final SharedTopic topic;
    private final MasterKey master;
    private final KeyRecords records;
    private final Deployment deployment;

    private KeyRing(SharedTopic topic, MasterKey master, @Nullable Deployment toFound) {
        this.topic = topic;
        this.master = master;
        this.records = new KeyRecords(master);
        topic.follow(records::read);
        write(Stream.of());
        if (toFound != null
                && records.deployment().isEmpty()
                && !records.hasForeignDeployment()
                && records.newerFormat().isEmpty()) {
            write(Stream.of(publish(
                    master, KeyRecords.DEPLOYMENT, KeyMaterial.newBuilder().setDeployment(toFound))));
            if (records.deployment().isEmpty()) {
                write(Stream.of(delete(KeyRecords.DEPLOYMENT)));
            }
        }
        records.newerFormat().ifPresent(problem -> {
            throw new KeyException(problem);
        });
        this.deployment = records.deployment()
                .orElseThrow(() -> new KeyException(
                        "The master key is not the one that this deployment was created with (it has fingerprint "
                                + master.id() + "); set JETON_MASTER_KEY to the original, or restore master.key."));
    }

    /**
     * Reads the topic, and at a first start founds the deployment.
     *
     * @throws KeyException if the topic belongs to another master key, region or partition count
     */
    public static KeyRing open(SharedTopic topic, MasterKey master, String region, int partitions) {
        // Derived, so that regions that start apart agree on it. Stored, so that it outlives this master key.
        ByteString tokenKey = ByteString.copyFrom(master.derive("token-key"));
        KeyRing ring = new KeyRing(
                topic,
                master,
                Deployment.newBuilder()
                        .setRegion(region)
                        .setPartitions(partitions)
                        .setTokenKey(tokenKey)
                        .build());
        Deployment found = ring.deployment;
        if (found.getPartitions() != partitions) {
            throw new KeyException(
                    "The topic " + Topics.LOG + " has " + partitions + " partitions, but its tokens are spread over "
                            + found.getPartitions() + "; Jeton's topics cannot be resized in place.");
        }
        if (!found.getRegion().equals(region)) {
            throw new KeyException("This Kafka holds the region '" + found.getRegion() + "', not '" + region
                    + "'; start with --region " + found.getRegion() + ", or give each region a Kafka of its own.");
        }
        return ring;
    }

    /** Reads the topic of a deployment that exists. */
    public static KeyRing openExisting(SharedTopic topic, MasterKey master) {
        return new KeyRing(topic, master, null);
    }

    public KeySet keys() {
        return records.keys();
    }

    public byte[] tokenKey() {
        return deployment.getTokenKey().toByteArray();
    }

    /** Says that there is no such key only after reading the topic to its end: another node may just have made it. */
    public CompletableFuture<Optional<RealmKey>> find(String kid, Deadline deadline) {
        Optional<RealmKey> known = keys().byId(kid);
        if (known.isPresent()) {
            return completedFuture(known);
        }
        return topic.catchUp(deadline).thenApply(done -> {
            if (!isComplete()) {
                throw new UnavailableException("this node cannot read all keys");
            }
            return keys().byId(kid);
        });
    }

    /** False once a newer release or a newer master key has been at the topic. */
    boolean isComplete() {
        return records.newerFormat().isEmpty() && records.deployment().isPresent();
    }

    /** The next generation for its place, to which the caller adds when it becomes active. */
    StoredKey.Builder describeNext(KeySpec spec, JWK jwk, long nowMs) {
        StoredKey.Builder next =
                spec.describe(jwk).setRegion(deployment.getRegion()).setCreatedAtMs(nowMs);
        keys().generations(spec).stream()
                .findFirst()
                .map(RealmKey::stored)
                .ifPresent(newest -> next.setGeneration(newest.getGeneration() + 1)
                        .setTokenLifetimeMs(newest.getTokenLifetimeMs())
                        .setLeadTimeMs(newest.getLeadTimeMs()));
        return next;
    }

    /** Adds or updates keys. A new one that another node has beaten to its place is taken back. */
    void put(List<RealmKey> changed) {
        write(changed.stream()
                .map(key ->
                        publish(master, nameOf(key), KeyMaterial.newBuilder().setKey(key.stored()))));
        remove(changed.stream().filter(key -> keys().byId(key.id()).isEmpty()).toList());
    }

    void remove(List<RealmKey> retired) {
        write(retired.stream().map(key -> delete(nameOf(key))));
    }

    void withdraw(RealmKey key) {
        Withdrawal.Builder withdrawal =
                Withdrawal.newBuilder().setRealm(key.spec().realm()).setKid(key.id());
        write(Stream.of(publish(
                master, "withdrawn/" + key.id(), KeyMaterial.newBuilder().setWithdrawal(withdrawal))));
        remove(List.of(key));
    }

    /** Wraps every record under another master key too. The deployment goes last, so a half-made copy never opens. */
    public void copyTo(MasterKey next) {
        write(records.own().entrySet().stream()
                .filter(record -> !record.getValue().hasDeployment())
                .map(record -> publish(next, record.getKey(), record.getValue().toBuilder())));
        write(Stream.of(publish(
                next,
                KeyRecords.DEPLOYMENT,
                KeyMaterial.newBuilder().setDeployment(deployment.toBuilder().setRewrapped(true)))));
    }

    /** Deployments go first, so that a node that still runs on the old key answers 503 instead of "no such key". */
    public void dropOtherMasterKeys() {
        write(records.foreign().stream()
                .filter(name -> name.endsWith("/" + KeyRecords.DEPLOYMENT))
                .map(name -> topic.publish(name, null)));
        write(records.foreign().stream().map(name -> topic.publish(name, null)));
    }

    private static String nameOf(RealmKey key) {
        return "key/" + key.id();
    }

    private CompletableFuture<Void> publish(MasterKey under, String name, KeyMaterial.Builder material) {
        String fullName = KeyRecords.nameUnder(under, name);
        return topic.publish(fullName, under.wrap(fullName, material.build()).toByteArray());
    }

    private CompletableFuture<Void> delete(String name) {
        return topic.publish(KeyRecords.nameUnder(master, name), null);
    }

    private void write(Stream<CompletableFuture<Void>> writes) {
        writes.toList().forEach(CompletableFuture::join);
        topic.catchUp(new Deadline(System.nanoTime() + SETUP_TIME.toNanos())).join();
    }
}
