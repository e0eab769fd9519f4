package dev.jeton.state.store;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.Stored;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the values of the stores. An absent entry is read as the default instance, on which every {@code has...}
 * method is false, so that a merge treats "nothing yet" like any other earlier value.
 */
public final class StoredEntries {
    private static final byte[] NO_CONTENT =
            Stored.newBuilder().setVersion(Format.VERSION).build().toByteArray();

    private StoredEntries() {}

    /** The value in an index, whose key says everything. It is shared, and must not be modified. */
    public static byte[] noContent() {
        return NO_CONTENT;
    }

    static Stored read(StoreView store, byte[] key) {
        return parse(store.get(key));
    }

    /** Decodes a store's or a changelog's value. Null, which is Kafka's tombstone, gives an absent entry. */
    public static Stored parse(byte @Nullable [] value) {
        try {
            return value == null
                    ? Stored.getDefaultInstance()
                    : Format.parse(Stored.parser(), value, Format.STORE_VERSION);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("a store holds an unreadable entry", e);
        }
    }

    /** Whether the store had no such entry. Every stored entry has a format version. */
    public static boolean isAbsent(Stored entry) {
        return entry.getVersion() == 0;
    }

    /** The value under {@link Keys#forgotten}: denials of tokens that expire up to this time may be gone. */
    public static Stored.Builder forgottenUntil(long timeMs) {
        return Stored.newBuilder()
                .setVersion(Format.VERSION)
                .setKeepUntilMs(Retention.NEVER)
                .setForgottenUntilMs(timeMs);
    }
}
