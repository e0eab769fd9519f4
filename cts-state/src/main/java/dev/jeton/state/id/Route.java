package dev.jeton.state.id;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * The first three bytes of a reference or a grant id: 2 bits of format, 10 that hint at the home region, and a 12-bit
 * slot. Tokens carry a slot, not a partition, so that a deployment can be repartitioned.
 */
public record Route(int regionHint, int slot) {
    public static final int BYTES = 3;
    public static final int SLOTS = 1 << 12;
    private static final int HINTS = 1 << 10;

    /** The hint of something that each region looks for in its own stores alone. */
    public static final int NO_REGION = 0;

    /** The hint of a refresh token's successor, which is the same token whichever region issued it. */
    public static final int ANY_REGION = HINTS - 1;

    public Route {
        Objects.checkIndex(regionHint, HINTS);
        Objects.checkIndex(slot, SLOTS);
    }

    /** The route that {@code bytes} start with, unless they are in a format that this release does not know. */
    public static Optional<Route> read(ByteString bytes) {
        int bits = (bytes.byteAt(0) & 0xff) << 16 | (bytes.byteAt(1) & 0xff) << 8 | (bytes.byteAt(2) & 0xff);
        return bits < HINTS * SLOTS ? Optional.of(new Route(bits / SLOTS, bits % SLOTS)) : Optional.empty();
    }

    public static int hintOf(String region) {
        CRC32 crc = new CRC32();
        crc.update(region.getBytes(UTF_8));
        return 1 + (int) (crc.getValue() % (HINTS - 2));
    }

    /** The route of something whose id is derived from a name, such as a mark. It is the same in every region. */
    public static Route of(TokenId name) {
        return new Route(NO_REGION, name.bytes().asReadOnlyByteBuffer().getChar() % SLOTS);
    }

    public static Route toPartition(int partition) {
        return new Route(NO_REGION, partition);
    }

    public Route withHint(int hint) {
        return new Route(hint, slot);
    }

    public ByteBuffer writeTo(ByteBuffer buffer) {
        int bits = regionHint * SLOTS + slot;
        return buffer.put((byte) (bits >> 16)).putShort((short) bits);
    }

    public int partition(int partitions) {
        return slot % partitions;
    }
}
