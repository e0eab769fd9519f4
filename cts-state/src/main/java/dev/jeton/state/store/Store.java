package dev.jeton.state.store;

/** An ordered map of bytes, which one thread writes. A write also makes those that are {@linkplain LoneBatches#derive derived} from it. */
public interface Store extends StoreView {
    void put(byte[] key, byte[] value);

    void delete(byte[] key);
}
