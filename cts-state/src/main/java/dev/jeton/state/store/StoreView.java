package dev.jeton.state.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An ordered map of bytes, for reading. */
public interface StoreView {
    byte @Nullable [] get(byte[] key);

    /** Up to {@code limit} keys from {@code from} to {@code to}, both included, in unsigned order. */
    List<byte[]> keys(byte[] from, byte[] to, int limit);
}
