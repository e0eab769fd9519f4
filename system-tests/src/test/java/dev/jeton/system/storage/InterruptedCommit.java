package dev.jeton.system.storage;

import dev.jeton.schemas.events.Event;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.record.internal.FileLogInputStream.FileChannelRecordBatch;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.coordinator.transaction.generated.TransactionLogValue;

/** Makes a killed broker's folder what it would be had the kill come at the worst moment of the processor's commit. */
final class InterruptedCommit {
    private static final byte PREPARE_COMMIT = 2;
    private static final byte COMPLETE_COMMIT = 4;

    /** A state of the processor's transaction, and where its record ends in the coordinator's log. */
    private record State(TransactionLogValue value, long end) {}

    private InterruptedCommit() {}

    /** The last commit is decided, and none of its markers is written. A real kill hits that about once in twenty. */
    static void rewind(Path brokerFolder) throws IOException {
        State decided = states(brokerFolder).stream()
                .filter(state -> state.value().transactionStatus() == PREPARE_COMMIT)
                .reduce((earlier, later) -> later)
                .orElseThrow();
        cutBack(brokerFolder, decided, topic -> false);
    }

    /**
     * The commit of the last revocation is complete, but has no marker in one topic. Kafka 4.4 does that to a partition
     * that has no leader at the time.
     */
    static void leaveHanging(Path brokerFolder, String topic) throws IOException {
        short epoch = -1;
        try (FileRecords records =
                FileRecords.open(segmentOf(brokerFolder, "jeton.events").toFile(), false)) {
            for (FileChannelRecordBatch batch : records.batches()) {
                for (var record : batch) {
                    if (!batch.isControlBatch()
                            && Event.parseFrom(record.value()).hasTokenRevoked()) {
                        epoch = batch.producerEpoch();
                    }
                }
            }
        }
        int markersEpoch = epoch + 1;
        State complete = states(brokerFolder).stream()
                .filter(state -> state.value().transactionStatus() == COMPLETE_COMMIT
                        && state.value().producerEpoch() == markersEpoch)
                .findFirst()
                .orElseThrow();
        cutBack(brokerFolder, complete, partition -> !partition.equals(topic + "-0"));
    }

    private static List<State> states(Path brokerFolder) throws IOException {
        List<State> states = new ArrayList<>();
        try (FileRecords records =
                FileRecords.open(segmentOf(brokerFolder, "__transaction_state").toFile(), false)) {
            for (FileChannelRecordBatch batch : records.batches()) {
                ByteBuffer value = batch.iterator().next().value();
                short version = value.getShort();
                states.add(new State(
                        new TransactionLogValue(new ByteBufferAccessor(value), version),
                        batch.position() + batch.sizeInBytes()));
            }
        }
        return states;
    }

    private static void cutBack(Path brokerFolder, State last, Predicate<String> keepsMarker) throws IOException {
        truncate(segmentOf(brokerFolder, "__transaction_state"), last.end());
        try (Stream<Path> files = Files.walk(brokerFolder)) {
            for (Path segment :
                    files.filter(file -> file.toString().endsWith(".log")).toList()) {
                dropFrom(
                        segment,
                        last.value(),
                        keepsMarker.test(segment.getParent().getFileName().toString()));
            }
        }
    }

    // A commit raises the epoch, so its markers and all that follows have the new one.
    private static void dropFrom(Path segment, TransactionLogValue decided, boolean keepMarker) throws IOException {
        try (FileRecords records = FileRecords.open(segment.toFile(), false)) {
            for (FileChannelRecordBatch batch : records.batches()) {
                boolean kept = keepMarker && batch.isControlBatch() && batch.producerEpoch() == decided.producerEpoch();
                if (batch.producerId() == decided.producerId()
                        && batch.producerEpoch() >= decided.producerEpoch()
                        && !kept) {
                    truncate(segment, batch.position());
                    return;
                }
            }
        }
    }

    private static Path segmentOf(Path brokerFolder, String topic) {
        return brokerFolder.resolve(topic + "-0/00000000000000000000.log");
    }

    private static void truncate(Path file, long size) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.truncate(size);
        }
    }
}
