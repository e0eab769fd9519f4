package dev.jeton.state.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An ordered map of bytes, for reading. */
public interface StoreView {
    /** The key's value, or null if it has none, as in Kafka's own stores. */
    byte @Nullable [] get(byte[] key);

    /** Up to {@code limit} keys from {@code from} to {@code to}, both included, in unsigned order. */
    List<byte[]> keys(byte[] from, byte[] to, int limit);
}
