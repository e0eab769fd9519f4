package dev.jeton.gateway.realm.registry;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.schemas.internal.ClientOrigin;
import dev.jeton.schemas.internal.ClientRecord;
import java.util.List;

/**
 * One client's records, of which there is mostly one. They are kept as bytes, since a registry may have very many.
 * Immutable, so the same instance always means the same client.
 */
public final class StoredClient {
    /** About what an instance and its place in the index take, beside the records. */
    private static final int OVERHEAD_BYTES = 240;

    private final List<byte[]> records;
    private final boolean deleted;
    private final boolean disabled;
    private final boolean expiring;
    private final boolean used;
    private final long activeAtMs;

    /** {@code state} is the merge of {@code records}. */
    StoredClient(List<byte[]> records, ClientRecord state) {
        this.records = records;
        deleted = state.getDeleted();
        disabled = state.getStatus().getDisabled();
        expiring = state.getOrigin() == ClientOrigin.OPEN_REGISTRATION;
        used = state.getUsedAtMs() > 0;
        activeAtMs = activeAtMs(state);
    }

    /** When a client last got a token, or was changed. */
    static long activeAtMs(ClientRecord state) {
        return Math.max(state.getUsedAtMs(), state.getLastChange().getStamp().getTimeMs());
    }

    /** The client, as all its records together describe it. */
    public ClientRecord state() {
        return mergeOf(records());
    }

    static ClientRecord mergeOf(List<ClientRecord> records) {
        return records.stream().reduce(ClientMerge::merge).orElseThrow();
    }

    List<ClientRecord> records() {
        return records.stream().map(StoredClient::parse).toList();
    }

    public boolean isDeleted() {
        return deleted;
    }

    public boolean isDisabled() {
        return disabled;
    }

    /** Whether it came through open registration, and so expires unless it is used. */
    public boolean isExpiring() {
        return expiring;
    }

    boolean wasUsed() {
        return used;
    }

    long activeAtMs() {
        return activeAtMs;
    }

    /** When it expires under this policy, unless it is used before. */
    long expiresAtMs(ClientPolicy.Registration policy) {
        return expiresAtMs(activeAtMs, used, policy);
    }

    public static long expiresAtMs(ClientRecord state, ClientPolicy.Registration policy) {
        return expiresAtMs(activeAtMs(state), state.getUsedAtMs() > 0, policy);
    }

    private static long expiresAtMs(long activeAtMs, boolean used, ClientPolicy.Registration policy) {
        return activeAtMs + (used ? policy.idleLifetime() : policy.unusedLifetime()).toMillis();
    }

    int bytes() {
        int bytes = OVERHEAD_BYTES;
        for (byte[] record : records) {
            bytes += record.length;
        }
        return bytes;
    }

    private static ClientRecord parse(byte[] record) {
        try {
            return ClientRecord.parseFrom(record);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("it was read once already", e);
        }
    }
}
