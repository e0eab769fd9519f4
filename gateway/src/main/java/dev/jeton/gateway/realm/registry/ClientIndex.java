package dev.jeton.gateway.realm.registry;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.ClientClaim;
import dev.jeton.schemas.internal.ClientRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The clients topic, folded. The topic's thread writes it, and any thread may read. */
final class ClientIndex {
    private static final Logger LOG = LoggerFactory.getLogger(ClientIndex.class);

    final OpenClaims claims = new OpenClaims();
    /** The clients that have several records, of which some may be superseded. */
    final Set<Principal> untidy = ConcurrentHashMap.newKeySet();

    private final Map<String, RealmIndex> realms = new ConcurrentHashMap<>();
    private final Set<Principal> disabled = new HashSet<>();
    private final AtomicLong bytes = new AtomicLong();
    private final LongSupplier nanos;
    private volatile @Nullable Set<Principal> disabledCopy;
    private volatile boolean metNewerFormat;

    ClientIndex(LongSupplier nanos) {
        this.nanos = nanos;
    }

    RealmIndex realm(String name) {
        return realms.computeIfAbsent(name, same -> new RealmIndex());
    }

    Optional<StoredClient> get(Principal client) {
        return realm(client.realm()).get(client.name());
    }

    Map<String, RealmIndex> realms() {
        return Collections.unmodifiableMap(realms);
    }

    /** The same instance, until a client is disabled or enabled. */
    Set<Principal> disabled() {
        Set<Principal> copy = disabledCopy;
        return copy == null ? copyDisabled() : copy;
    }

    /** About how much memory the clients take. */
    long bytes() {
        return bytes.get();
    }

    /** Whether a later release has written a record, which may be any client's deletion. */
    boolean hasMetNewerFormat() {
        return metNewerFormat;
    }

    void read(String name, byte @Nullable [] value) {
        try {
            TopicKey key = TopicKey.parse(name).orElse(null);
            if (key == null) {
                return;
            }
            if (!key.isClaim()) {
                readRecord(key, value);
            } else if (value == null) {
                claims.remove(key);
            } else {
                claims.add(new OpenClaims.Claim(
                        key, Format.parse(ClientClaim.parser(), value).getCopied(), nanos.getAsLong()));
            }
        } catch (InvalidProtocolBufferException e) {
            LOG.error("Skipped a damaged record in {}.", Topics.CLIENTS);
        } catch (NewerFormatException e) {
            LOG.error("A record in {} cannot be read: {}.", Topics.CLIENTS, e.getMessage());
            metNewerFormat = true;
        }
    }

    private void readRecord(TopicKey key, byte @Nullable [] value) throws InvalidProtocolBufferException {
        Principal client = key.client();
        Optional<StoredClient> before = get(client);
        List<ClientRecord> records = new ArrayList<>(2);
        before.ifPresent(known -> records.addAll(known.records()));
        records.removeIf(record -> record.getId() == key.id());
        List<byte[]> stored =
                new ArrayList<>(records.stream().map(ClientRecord::toByteArray).toList());
        if (value != null) {
            records.add(Format.parse(ClientRecord.parser(), value));
            stored.add(value);
        }
        before.ifPresent(known -> bytes.addAndGet(-known.bytes()));
        if (records.isEmpty()) {
            realm(client.realm()).remove(client.name());
            setDisabled(client, false);
        } else {
            ClientRecord state = StoredClient.mergeOf(records);
            StoredClient after = new StoredClient(List.copyOf(stored), state);
            realm(client.realm()).put(client.name(), after, state);
            bytes.addAndGet(after.bytes());
            setDisabled(client, after.isDisabled());
        }
        if (records.size() > 1) {
            untidy.add(client);
        } else if (before.isPresent()) {
            untidy.remove(client);
        }
    }

    private synchronized void setDisabled(Principal client, boolean is) {
        if (is ? disabled.add(client) : disabled.remove(client)) {
            disabledCopy = null;
        }
    }

    private synchronized Set<Principal> copyDisabled() {
        Set<Principal> copy = Set.copyOf(disabled);
        disabledCopy = copy;
        return copy;
    }
}
