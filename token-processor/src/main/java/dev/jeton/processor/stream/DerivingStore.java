package dev.jeton.processor.stream;

import dev.jeton.state.store.Keys;
import dev.jeton.state.store.LoneBatches;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.RecordBatchingStateRestoreCallback;
import org.apache.kafka.streams.state.internals.RocksDBStore;
import org.jspecify.annotations.Nullable;

/**
 * Streams' RocksDB store, which also writes the entries that are {@linkplain LoneBatches#derive derived} from a batch of lone
 * tokens. It sits below the changelog, so those are never logged. It derives them again when it is restored, or follows as a standby.
 */
final class DerivingStore extends RocksDBStore {
    static final String METRICS_SCOPE = "rocksdb";

    DerivingStore(String name) {
        super(name, METRICS_SCOPE);
    }

    @Override
    public void init(StateStoreContext real, StateStore root) {
        super.init(withDerivingRestore(real), root);
        context = real;
    }

    @Override
    public synchronized void put(Bytes key, byte @Nullable [] value) {
        if (Keys.loneTokensUnder(key.get()) == 0) {
            super.put(key, value);
            return;
        }
        List<KeyValue<Bytes, byte[]>> writes = new ArrayList<>();
        LoneBatches.derive(
                key.get(),
                value,
                () -> get(key),
                (derivedKey, derived) -> writes.add(KeyValue.pair(Bytes.wrap(derivedKey), derived)));
        writes.add(KeyValue.pair(key, value));
        putAll(writes);
    }

    // The store's method for restoring cannot be overridden, but the store hands it to its context as a callback.
    private StateStoreContext withDerivingRestore(StateStoreContext real) {
        return (StateStoreContext) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {StateStoreContext.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("register")) {
                        RecordBatchingStateRestoreCallback restore = (RecordBatchingStateRestoreCallback) arguments[1];
                        arguments[1] = (RecordBatchingStateRestoreCallback)
                                records -> restore.restoreBatch(withDerived(records));
                    }
                    try {
                        return method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getTargetException();
                    }
                });
    }

    private List<ConsumerRecord<byte[], byte[]>> withDerived(Collection<ConsumerRecord<byte[], byte[]>> records) {
        List<ConsumerRecord<byte[], byte[]>> all = new ArrayList<>();
        // A batch and its tombstone can be restored together, and then the store has not seen the batch.
        Map<Bytes, byte[]> unwritten = new HashMap<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            if (Keys.loneTokensUnder(record.key()) > 0) {
                Bytes key = Bytes.wrap(record.key());
                LoneBatches.derive(
                        record.key(),
                        record.value(),
                        () -> unwritten.containsKey(key) ? unwritten.get(key) : get(key),
                        (derivedKey, derived) -> all.add(new ConsumerRecord<>(
                                record.topic(), record.partition(), record.offset(), derivedKey, derived)));
                unwritten.put(key, record.value());
            }
            all.add(record);
        }
        return all;
    }
}
