package dev.jeton.gateway.keys;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Deployment;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.schemas.internal.TopicIds;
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
 * The region's keys, kept in the keys topic and read by every node. Thread-safe. Methods that write block until every write has been read back.
 *
 * <p>Nodes need no lock to agree. Each publishes what it finds missing and reads the topic to its end; the first record
 * for a place wins everywhere, and the losers take theirs back.
 */
public final class KeyRing {
    private static final Duration SETUP_TIME = Duration.ofSeconds(30);

    private final SharedTopic topic;
    private final MasterKey master;
    private final KeyRecords records;
    private final PeerKeys peers;
    private final Deployment deployment;
    private volatile KeySet keys = KeySet.EMPTY;
    private volatile List<Roster> rosters = List.of();

    private KeyRing(SharedTopic topic, MasterKey master, @Nullable Deployment toFound) {
        this.topic = topic;
        this.master = master;
        this.records = new KeyRecords(master);
        this.peers = new PeerKeys(master, this::refresh);
        topic.follow((name, value) -> {
            records.read(name, value);
            refresh();
        });
        catchUp();
        if (toFound != null && isUnfounded()) {
            found(toFound);
        }
        records.newerFormat().ifPresent(problem -> {
            throw new KeyException(problem);
        });
        this.deployment = records.deployment()
                .orElseThrow(() -> new KeyException(
                        "The master key is not the one that this deployment was created with (it has fingerprint "
                                + master.id() + "); set JETON_MASTER_KEY to the original, or restore master.key."));
        if (toFound != null && records.isContested()) {
            put(Stream.of(KeyMaterial.newBuilder().setDeployment(deployment)));
        }
    }

    private boolean isUnfounded() {
        return records.deployment().isEmpty()
                && !records.hasForeignDeployment()
                && records.newerFormat().isEmpty();
    }

    // Elects the first of the nodes that found a region at once. Each publishes a bid under a name of its own, so that
    // compaction keeps their order, and whoever writes the deployment record copies the first bid.
    private void found(Deployment wanted) {
        String bid = KeyRecords.BID + Randomness.secret();
        write(Stream.of(publish(master, bid, KeyMaterial.newBuilder().setBid(wanted))));
        // Reads the bid before the deployment, since the winner deletes its bid once the deployment is there.
        Optional<Deployment> winner = records.winningBid();
        if (winner.isPresent() && isUnfounded()) {
            put(Stream.of(KeyMaterial.newBuilder().setDeployment(winner.get())));
        }
        write(Stream.of(delete(bid)));
    }

    /**
     * Reads the topic, and at a first start founds the deployment on {@code topics}.
     *
     * @throws KeyException if the topic belongs to another master key, region or partition count
     */
    public static KeyRing open(SharedTopic topic, MasterKey master, String region, int partitions, TopicIds topics) {
        // The key that hashes tokens is derived, so that regions which start apart agree on it. It is then stored, so
        // that it outlives this master key.
        return open(topic, master, region, partitions, topics, ByteString.copyFrom(master.derive("token-key")));
    }

    static KeyRing open(
            SharedTopic topic, MasterKey master, String region, int partitions, TopicIds topics, ByteString tokenKey) {
        KeyRing ring = new KeyRing(
                topic,
                master,
                Deployment.newBuilder()
                        .setRegion(region)
                        .setPartitions(partitions)
                        .setTokenKey(tokenKey)
                        .setTopics(topics)
                        .build());
        Deployment found = ring.deployment;
        if (found.getPartitions() != partitions) {
            throw new KeyException("The topic " + Topics.LOG + " has " + partitions
                    + " partitions, but its tokens are spread over " + found.getPartitions()
                    + "; Jeton's topics cannot be resized in place, so import an export into an empty Kafka.");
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
        return keys;
    }

    public String region() {
        return deployment.getRegion();
    }

    public int partitions() {
        return deployment.getPartitions();
    }

    /** The topics that hold the region's state. It has no ids until a release that knows them has recorded them. */
    public TopicIds topics() {
        return records.deployment().orElse(deployment).getTopics();
    }

    public void put(TopicIds topics) {
        put(Stream.of(
                KeyMaterial.newBuilder().setDeployment(deployment.toBuilder().setTopics(topics))));
    }

    /** Trusts another region's keys and withdrawals too, from its mirrored topic. Blocks until it has read that. */
    public void follow(String region, SharedTopic mirrored) {
        peers.follow(region, mirrored);
    }

    public MirroredRegions regions() {
        return peers.checkAgainst(deployment);
    }

    /** Each realm's clients and users. The list is the same instance until one of them changes. */
    public List<Roster> rosters() {
        return rosters;
    }

    public void put(Roster roster) {
        put(Stream.of(KeyMaterial.newBuilder().setRoster(roster)));
    }

    private synchronized void refresh() {
        List<KeyRecords> topics =
                Stream.concat(Stream.of(records), peers.records()).toList();
        keys = new KeySet(
                topics.stream().map(KeyRecords::keys).toList(),
                topics.stream()
                        .flatMap(read -> read.all(KeyMaterial::hasWithdrawal, KeyMaterial::getWithdrawal).stream())
                        .toList(),
                records.deployment().map(Deployment::getRegion).orElse(""));
        List<Roster> read = records.all(KeyMaterial::hasRoster, KeyMaterial::getRoster);
        rosters = read.equals(rosters) ? rosters : read;
    }

    public byte[] tokenKey() {
        return deployment.getTokenKey().toByteArray();
    }

    /**
     * Finds a key by its id. Before it says that there is none it reads the topic to its end, since another node may
     * just have made it.
     */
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

    /**
     * Whether this node can read every record. It cannot once a newer release or a newer master key has written one.
     */
    boolean isComplete() {
        return records.newerFormat().isEmpty() && records.deployment().isPresent();
    }

    /** Adds or updates keys. A new one that another node has beaten to its place is taken back. */
    void put(List<RealmKey> changed) {
        put(changed.stream().map(key -> KeyMaterial.newBuilder().setKey(key.stored())));
        remove(changed.stream().filter(key -> keys().byId(key.id()).isEmpty()).toList());
    }

    void put(Stream<KeyMaterial.Builder> materials) {
        write(materials.map(material -> publish(master, nameOf(material), material)));
    }

    void remove(List<RealmKey> retired) {
        write(retired.stream().map(key -> delete(nameOf(key))));
    }

    void withdraw(RealmKey key) {
        Withdrawal.Builder withdrawal =
                Withdrawal.newBuilder().setRealm(key.spec().realm()).setKid(key.id());
        put(Stream.of(KeyMaterial.newBuilder().setWithdrawal(withdrawal)));
        remove(List.of(key));
    }

    /** Reads to the topic's end. */
    public void catchUp() {
        write(Stream.of());
    }

    /** Wraps every record under another master key too. The deployment goes last, so a half-made copy never opens. */
    public void copyTo(MasterKey next) {
        write(records.own().entrySet().stream()
                .filter(record ->
                        !record.getValue().hasDeployment() && !record.getValue().hasBid())
                .map(record -> publish(next, record.getKey(), record.getValue().toBuilder())));
        write(Stream.of(publish(
                next,
                KeyRecords.DEPLOYMENT,
                KeyMaterial.newBuilder()
                        .setDeployment(
                                deployment.toBuilder().setTopics(topics()).setRewrapped(true)))));
    }

    /**
     * Deletes the records under other master keys. Deployments go first, so that a node that still runs on the old key
     * answers 503 instead of "no such key".
     */
    public void dropOtherMasterKeys() {
        write(records.foreign().stream()
                .filter(name -> name.endsWith("/" + KeyRecords.DEPLOYMENT))
                .map(name -> topic.publish(name, null)));
        write(records.foreign().stream().map(name -> topic.publish(name, null)));
    }

    private static String nameOf(KeyMaterial.Builder material) {
        return switch (material.getMaterialCase()) {
            case KEY -> nameOf(RealmKey.of(material.getKeyBuilder()));
            case WITHDRAWAL -> "withdrawn/" + material.getWithdrawal().getKid();
            case ROSTER -> "roster/" + material.getRoster().getRealm();
            case DEPLOYMENT, BID, MATERIAL_NOT_SET -> KeyRecords.DEPLOYMENT;
        };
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
