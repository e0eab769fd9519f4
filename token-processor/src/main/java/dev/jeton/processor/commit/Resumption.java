package dev.jeton.processor.commit;

import static java.util.Objects.requireNonNullElse;

import dev.jeton.schemas.Topics;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Where a task resumes, by what its outputs hold and not by the group's offset, which Kafka can expire or lose.
 *
 * <p>Kafka can leave a commit without its marker in some partitions, and that part is then aborted. It is always the
 * end of its partition, since an abort ends the task. So whatever was aborted there, from a record of the log that was
 * committed elsewhere, is written again.
 *
 * @param offset the next record of the log to apply
 * @param rewrites output records to write again first, in order
 * @param emptied a changelog that has nothing, although the partition has been applied
 */
public record Resumption(long offset, List<Rewrite> rewrites, Optional<String> emptied) {
    /** An aborted output record, and the offset in the log that it came from. */
    public record Rewrite(long source, ConsumerRecord<byte[], byte[]> record) {}

    static Resumption of(List<Tail> tails, OffsetStamp stamp, long groupOffset, long logStart, long logEnd) {
        List<OptionalLong> committed = tails.stream()
                .flatMap(tail -> tail.lastCommitted().stream())
                .map(stamp::offsetOf)
                .toList();
        // Without a stamp, the first release wrote last or the log is a new one, and only the group's offset is left to
        // go by.
        if (committed.stream().anyMatch(OptionalLong::isEmpty)) {
            return new Resumption(groupOffset, List.of(), Optional.empty());
        }
        long applied =
                committed.stream().mapToLong(OptionalLong::getAsLong).max().orElse(-1);
        long decided = Math.max(applied, groupOffset - 1);
        List<Rewrite> rewrites =
                tails.stream().flatMap(tail -> rewritesOf(tail, stamp, decided)).toList();
        long next = 1 + rewrites.stream().mapToLong(Rewrite::source).reduce(applied, Math::max);
        Optional<String> emptied = tails.stream()
                .filter(tail -> next > 0
                        && tail.lastCommitted().isEmpty()
                        && !tail.topic().equals(Topics.EVENTS))
                .map(Tail::topic)
                .filter(topic -> rewrites.stream()
                        .noneMatch(rewrite -> rewrite.record().topic().equals(topic)))
                .findFirst();
        // A log that ends before the next offset has lost its records, so those that it has now are new and all are
        // applied.
        return new Resumption(next > logEnd ? logStart : Math.max(next, logStart), rewrites, emptied);
    }

    // Several attempts at one record may have been aborted. Each made the same writes, and only the last made them all.
    // Batches of lone tokens can differ between attempts, but it does no harm to store a token in two.
    private static Stream<Rewrite> rewritesOf(Tail tail, OffsetStamp stamp, long decided) {
        Map<List<Object>, Rewrite> distinct = new LinkedHashMap<>();
        for (ConsumerRecord<byte[], byte[]> record : tail.aborted()) {
            stamp.offsetOf(record).stream().filter(source -> source <= decided).forEach(source -> {
                List<Object> write = List.of(source, bytesOf(record.key()), bytesOf(record.value()));
                distinct.remove(write);
                distinct.put(write, new Rewrite(source, record));
            });
        }
        return distinct.values().stream().sorted(Comparator.comparingLong(Rewrite::source));
    }

    private static ByteBuffer bytesOf(byte @Nullable [] bytes) {
        return ByteBuffer.wrap(requireNonNullElse(bytes, new byte[0]));
    }
}
