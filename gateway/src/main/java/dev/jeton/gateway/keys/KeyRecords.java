package dev.jeton.gateway.keys;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Deployment;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.WrappedKey;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the keys topic holds under one master key. The topic's thread writes it, and any thread reads. */
final class KeyRecords {
    static final String DEPLOYMENT = "deployment";
    static final String BID = "bid/";

    private static final Logger LOG = LoggerFactory.getLogger(KeyRecords.class);

    private final MasterKey master;
    private final Map<String, KeyMaterial> own = new LinkedHashMap<>();
    private final Map<String, RealmKey> ready = new LinkedHashMap<>();
    private final Set<String> foreign = new LinkedHashSet<>();

    /** The full names of the bids under any master key, in the topic's order. */
    private final Set<String> bids = new LinkedHashSet<>();

    private boolean contested;
    private @Nullable String newerFormat;
    private @Nullable Deployment deployment;

    KeyRecords(MasterKey master) {
        this.master = master;
    }

    /** Each master key has names of its own, so that copying to a new one overwrites nothing. */
    static String nameUnder(MasterKey master, String name) {
        return master.id() + "/" + name;
    }

    /** The realms' keys, in the topic's order. */
    synchronized List<RealmKey> keys() {
        return List.copyOf(ready.values());
    }

    synchronized <T> List<T> all(Predicate<KeyMaterial> kind, Function<KeyMaterial, T> content) {
        return own.values().stream().filter(kind).map(content).toList();
    }

    synchronized Optional<Deployment> deployment() {
        return Optional.ofNullable(deployment);
    }

    /** Whether the topic's last deployment is a loser's, which compaction would leave as the only one. */
    synchronized boolean isContested() {
        return contested;
    }

    /** The first bid, unless it is under another master key. */
    synchronized Optional<Deployment> winningBid() {
        String prefix = nameUnder(master, "");
        return bids.stream()
                .findFirst()
                .filter(name -> name.startsWith(prefix))
                .map(name -> own.get(name.substring(prefix.length())))
                .map(KeyMaterial::getBid);
    }

    synchronized Optional<String> newerFormat() {
        return Optional.ofNullable(newerFormat);
    }

    synchronized Map<String, KeyMaterial> own() {
        return new LinkedHashMap<>(own);
    }

    /** The full names of the records under other master keys. */
    synchronized List<String> foreign() {
        return List.copyOf(foreign);
    }

    synchronized boolean hasForeignDeployment() {
        return foreign.stream().anyMatch(name -> name.endsWith("/" + DEPLOYMENT));
    }

    synchronized void read(String fullName, byte @Nullable [] value) {
        if (value == null) {
            bids.remove(fullName);
        } else if (fullName.startsWith(BID, fullName.indexOf('/') + 1)) {
            bids.add(fullName);
        }
        String prefix = nameUnder(master, "");
        if (!fullName.startsWith(prefix)) {
            if (value == null) {
                foreign.remove(fullName);
            } else {
                foreign.add(fullName);
            }
            return;
        }
        try {
            readOwn(fullName.substring(prefix.length()), value == null ? null : unwrap(fullName, value));
        } catch (NewerFormatException e) {
            newerFormat = "A record in " + Topics.KEYS + " cannot be read: " + e.getMessage() + ".";
            LOG.error("{}", newerFormat);
        } catch (InvalidProtocolBufferException | KeyException e) {
            LOG.error("Skipped a damaged record in {}.", Topics.KEYS);
        }
    }

    private KeyMaterial unwrap(String fullName, byte[] value) throws InvalidProtocolBufferException {
        return master.unwrap(fullName, Format.parse(WrappedKey.parser(), value))
                .orElseThrow(() -> new KeyException("damaged"));
    }

    private void readOwn(String name, @Nullable KeyMaterial material) {
        if (material == null) {
            own.remove(name);
            ready.remove(name);
            deployment = name.equals(DEPLOYMENT) ? null : deployment;
        } else {
            if (material.hasKey()) {
                ready.put(name, RealmKey.of(material.getKey().toBuilder()));
            }
            own.put(name, material);
            if (material.hasDeployment()) {
                readDeployment(material.getDeployment());
            }
        }
    }

    // Nodes of release one made no bids, so each may have written a deployment of its own. The first counts.
    private void readDeployment(Deployment given) {
        Deployment first = deployment;
        if (first == null) {
            deployment = given.getRewrapped() || !hasForeignDeployment() ? given : null;
            return;
        }
        contested = !given.getRegion().equals(first.getRegion())
                || given.getPartitions() != first.getPartitions()
                || !given.getTokenKey().equals(first.getTokenKey());
        deployment = contested ? first : given;
    }
}
