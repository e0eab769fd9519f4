package dev.jeton.system.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.record.internal.FileLogInputStream.FileChannelRecordBatch;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.coordinator.transaction.generated.TransactionLogValue;

/**
 * Makes a killed broker's folder what it would be had the kill come at the worst moment: the processor's last commit is
 * decided, and none of its markers is written. A real kill hits that moment about once in twenty.
 */
final class InterruptedCommit {
    private static final byte PREPARE_COMMIT = 2;

    private InterruptedCommit() {}

    static void rewind(Path brokerFolder) throws IOException {
        Path transactions = brokerFolder.resolve("__transaction_state-0/00000000000000000000.log");
        TransactionLogValue decided = null;
        long end = 0;
        try (FileRecords records = FileRecords.open(transactions.toFile(), false)) {
            for (FileChannelRecordBatch batch : records.batches()) {
                ByteBuffer value = batch.iterator().next().value();
                short version = value.getShort();
                TransactionLogValue state = new TransactionLogValue(new ByteBufferAccessor(value), version);
                if (state.transactionStatus() == PREPARE_COMMIT) {
                    decided = state;
                    end = batch.position() + batch.sizeInBytes();
                }
            }
        }
        assertThat(decided).as("a commit").isNotNull();
        truncate(transactions, end);
        try (Stream<Path> files = Files.walk(brokerFolder)) {
            for (Path segment :
                    files.filter(file -> file.toString().endsWith(".log")).toList()) {
                dropFrom(segment, decided);
            }
        }
    }

    // A commit raises the epoch, so its markers and all that follows have the new one.
    private static void dropFrom(Path segment, TransactionLogValue decided) throws IOException {
        try (FileRecords records = FileRecords.open(segment.toFile(), false)) {
            for (FileChannelRecordBatch batch : records.batches()) {
                if (batch.producerId() == decided.producerId() && batch.producerEpoch() >= decided.producerEpoch()) {
                    truncate(segment, batch.position());
                    return;
                }
            }
        }
    }

    private static void truncate(Path file, long size) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.truncate(size);
        }
    }
}
