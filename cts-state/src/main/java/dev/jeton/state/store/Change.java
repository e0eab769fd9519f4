package dev.jeton.state.store;

/** One write to a partition's state. The rules return changes, and the store writer applies them in order. */
@SuppressWarnings("ArrayRecordComponent") // Stores take arrays, and changes are never compared or modified.
public sealed interface Change {
    StoreName store();

    /** Sets the value of a key. */
    record Put(StoreName store, byte[] key, byte[] value) implements Change {}

    /** Removes a key. */
    record Delete(StoreName store, byte[] key) implements Change {}

    /** Removes an entry on behalf of the sweep, which counts it in the metrics. */
    record Expire(StoreName store, byte[] key) implements Change {}

    /** Adds a key to the store's expiry index, so that the sweep looks at it when it is due. Only a batch of lone tokens has content there. */
    record Schedule(StoreName store, byte[] dueKey, byte[] value) implements Change {}

    /** Moves the place in the expiry index at which the next sweep starts. That place is kept only in memory. */
    record MoveSweepCursor(StoreName store, byte[] dueKey) implements Change {}
}
