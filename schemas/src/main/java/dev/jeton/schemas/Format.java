package dev.jeton.schemas;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dev.jeton.schemas.internal.Versioned;

/** Every stored message carries its format's version as field 1, and is read through this class. */
public final class Format {
    /** The version that this release writes, and the newest that it reads. */
    public static final int VERSION = 1;

    /** The format of stores with batches of lone tokens. Only the entries that format 1 lacks, and the CTS's clock, declare it. */
    public static final int STORE_VERSION = 2;

    private Format() {}

    /**
     * Reads a stored message.
     *
     * @throws NewerFormatException if a later release wrote it
     * @throws InvalidProtocolBufferException if no release did
     */
    public static <T> T parse(Parser<T> parser, byte[] bytes) throws InvalidProtocolBufferException {
        return parse(parser, bytes, VERSION);
    }

    /** The same for a kind of message of which this release reads versions up to {@code newest}. */
    public static <T> T parse(Parser<T> parser, byte[] bytes, int newest) throws InvalidProtocolBufferException {
        long version = versionOf(bytes);
        if (version > newest) {
            throw new NewerFormatException(version, newest);
        }
        if (version == 0) {
            throw new InvalidProtocolBufferException("the message has no format version");
        }
        return parser.parseFrom(bytes);
    }

    /** The version that a message declares, or 0 if it declares none or is not Protobuf at all. */
    public static long versionOf(byte[] bytes) {
        if (startsWithKnownVersion(bytes)) {
            return bytes[1];
        }
        try {
            return Integer.toUnsignedLong(Versioned.parseFrom(bytes).getVersion());
        } catch (InvalidProtocolBufferException notProtobuf) {
            return 0;
        }
    }

    // The tag of field 1, then its value: this spares the usual record a second parse.
    private static boolean startsWithKnownVersion(byte[] bytes) {
        return bytes.length >= 2 && bytes[0] == 0x08 && bytes[1] >= VERSION && bytes[1] <= STORE_VERSION;
    }
}
