package dev.jeton.state.id;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Grant;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.Optional;

/**
 * The id of a grant. It holds the creation time, so that anyone who sees a token can tell whether a cut-off covers it.
 */
public record GrantId(ByteString bytes) {
    public static final int RANDOM_BYTES = 9;

    /** The order of every listing. */
    public static final Comparator<GrantId> NEWEST_FIRST = Comparator.comparingLong((GrantId id) -> -id.createdAtMs())
            .thenComparing(GrantId::bytes, ByteString.unsignedLexicographicalComparator());

    private static final int TIME_BYTES = 6;
    public static final int BYTES = Route.BYTES + TIME_BYTES + RANDOM_BYTES;

    public GrantId {
        if (!isValid(bytes)) {
            throw new IllegalArgumentException("not a grant id");
        }
    }

    public static GrantId of(Grant grant) {
        return new GrantId(grant.getId());
    }

    public static GrantId create(Route route, long createdAtMs, byte[] random) {
        ByteBuffer buffer = route.writeTo(ByteBuffer.allocate(BYTES))
                .putShort((short) (createdAtMs >> Integer.SIZE))
                .putInt((int) createdAtMs)
                .put(random, 0, RANDOM_BYTES);
        return new GrantId(ByteString.copyFrom(buffer.array()));
    }

    /** The id with the same route and time that ends as the token's id begins, so that either id leads to the other. */
    public GrantId tiedTo(TokenId token) {
        return of(start(), token);
    }

    /** The id that is {@linkplain #tiedTo tied} to a token, from its {@link #start}. */
    public static GrantId of(ByteString start, TokenId token) {
        return new GrantId(start.concat(token.bytes().substring(0, RANDOM_BYTES)));
    }

    /** The route and the time. */
    public ByteString start() {
        return bytes.substring(0, BYTES - RANDOM_BYTES);
    }

    public ByteString randomPart() {
        return bytes.substring(BYTES - RANDOM_BYTES);
    }

    public static Optional<GrantId> parse(String text) {
        return Base64Url.decode(text).filter(GrantId::isValid).map(GrantId::new);
    }

    public static boolean isValid(ByteString bytes) {
        return bytes.size() == BYTES && Route.read(bytes).isPresent();
    }

    public Route route() {
        return Route.read(bytes).orElseThrow();
    }

    public long createdAtMs() {
        long time = 0;
        for (int i = Route.BYTES; i < Route.BYTES + TIME_BYTES; i++) {
            time = time << Byte.SIZE | (bytes.byteAt(i) & 0xff);
        }
        return time;
    }

    @Override
    public String toString() {
        return Base64Url.encode(bytes);
    }
}
