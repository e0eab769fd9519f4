package dev.jeton.processor.commit;

import java.nio.ByteBuffer;
import java.util.OptionalLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/**
 * The header that says which record of the log an output record came from. With it, the outputs themselves say how far
 * the log has been applied.
 *
 * @param log tells this log from an earlier one of its name, whose offsets mean nothing here
 */
public record OffsetStamp(short log) {
    private static final String HEADER = "at";
    private static final int OFFSET_BITS = 48;

    public static OffsetStamp ofLog(String topicId) {
        return new OffsetStamp((short) topicId.hashCode());
    }

    public Header at(long offset) {
        return new RecordHeader(
                HEADER,
                ByteBuffer.allocate(Long.BYTES)
                        .putLong((long) log << OFFSET_BITS | offset)
                        .array());
    }

    /** The offset in a record's header. Empty if the first release wrote the record, or it came from another log. */
    OptionalLong offsetOf(ConsumerRecord<byte[], byte[]> record) {
        Header header = record.headers().lastHeader(HEADER);
        if (header == null || header.value() == null || header.value().length != Long.BYTES) {
            return OptionalLong.empty();
        }
        long value = ByteBuffer.wrap(header.value()).getLong();
        return (short) (value >> OFFSET_BITS) == log
                ? OptionalLong.of(value & ((1L << OFFSET_BITS) - 1))
                : OptionalLong.empty();
    }
}
