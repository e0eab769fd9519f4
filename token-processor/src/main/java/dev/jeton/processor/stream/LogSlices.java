package dev.jeton.processor.stream;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnsafeByteOperations;
import dev.jeton.schemas.internal.LogSlice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * Hands Streams the records of a poll in slices, each as one record. Streams commits only between its records, so the
 * tokens of a slice can share a write.
 */
final class LogSlices {
    /** So few that a slice of the slowest commands ends well within a transaction's time. */
    static final int MAX_RECORDS = 256;

    private LogSlices() {}

    static ConsumerRecords<byte[], byte[]> of(ConsumerRecords<byte[], byte[]> polled) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> sliced = new HashMap<>();
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
            List<ConsumerRecord<byte[], byte[]>> slices = new ArrayList<>();
            for (int from = 0; from < records.size(); from += MAX_RECORDS) {
                slices.add(join(records.subList(from, Math.min(records.size(), from + MAX_RECORDS))));
            }
            sliced.put(partition, slices);
        }
        return new ConsumerRecords<>(sliced, polled.nextOffsets());
    }

    // A slice has its first record's offset, since Streams commits the offset of the next record that it holds.
    private static ConsumerRecord<byte[], byte[]> join(List<ConsumerRecord<byte[], byte[]>> records) {
        LogSlice.Builder slice = LogSlice.newBuilder();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            slice.addRecords(LogSlice.Record.newBuilder()
                    .setOffset(record.offset())
                    .setAppendedAtMs(record.timestamp())
                    .setValue(
                            record.value() == null
                                    ? ByteString.EMPTY
                                    : UnsafeByteOperations.unsafeWrap(record.value())));
        }
        byte[] value = slice.build().toByteArray();
        ConsumerRecord<byte[], byte[]> first = records.get(0);
        return new ConsumerRecord<>(
                first.topic(),
                first.partition(),
                first.offset(),
                first.timestamp(),
                first.timestampType(),
                ConsumerRecord.NULL_SIZE,
                value.length,
                null,
                value,
                new RecordHeaders(),
                first.leaderEpoch());
    }

    static List<LogSlice.Record> recordsIn(byte[] slice) {
        try {
            return LogSlice.parseFrom(slice).getRecordsList();
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("this process has just written the slice", e);
        }
    }
}
