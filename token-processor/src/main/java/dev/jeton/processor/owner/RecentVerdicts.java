package dev.jeton.processor.owner;

import dev.jeton.schemas.internal.Verdict;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The verdicts on the latest records, by offset. The stream thread writes, and any thread reads. */
final class RecentVerdicts {
    private static final int CAPACITY = 1 << 13;

    private record Slot(long offset, Verdict verdict) {}

    private final AtomicReferenceArray<@Nullable Slot> slots = new AtomicReferenceArray<>(CAPACITY);

    void put(long offset, Verdict verdict) {
        slots.set((int) (offset % CAPACITY), new Slot(offset, verdict));
    }

    /** Empty if another owner applied the record, or a later verdict has taken its place. */
    Optional<Verdict> get(long offset) {
        Slot slot = slots.get((int) (offset % CAPACITY));
        return slot != null && slot.offset() == offset ? Optional.of(slot.verdict()) : Optional.empty();
    }
}
