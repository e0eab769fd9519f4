package dev.jeton.state.store;

/** An ordered map of bytes, which one thread writes. */
public interface Store extends StoreView {
    void put(byte[] key, byte[] value);

    void delete(byte[] key);
}
