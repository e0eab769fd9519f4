package dev.jeton.state.store;

import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.LoneBatch;
import dev.jeton.schemas.internal.LoneToken;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Packs {@linkplain LoneTokens lone tokens} into batches, and unpacks them. A batch is one record in the changelog, and
 * one tombstone. The entries by which its tokens are found are not logged: every {@link Store} derives them from it.
 */
public final class LoneBatches {
    static final int MAX_TOKENS = 127;

    /** Far below the size of a Kafka record, although tokens can have large claims. */
    static final int MAX_BYTES = 64 << 10;

    private LoneBatches() {}

    /** The changes that store these facts' tokens. */
    public static List<Change> pack(List<Event> facts) {
        List<Change> changes = new ArrayList<>();
        Map<Long, Packer> open = new LinkedHashMap<>();
        for (Event fact : facts) {
            long expiresAtMs = LoneTokens.tokenOf(fact).getExpiresAtMs();
            Packer packer = open.computeIfAbsent(expiresAtMs, Packer::new);
            packer.add(fact);
            if (packer.isFull()) {
                changes.add(packer.toChange());
                open.remove(expiresAtMs);
            }
        }
        open.values().forEach(packer -> changes.add(packer.toChange()));
        return changes;
    }

    /**
     * Passes on the further writes that one write implies, which are none unless its key is a batch's.
     *
     * @param value null for a deletion, here and in {@code writes}
     * @param current reads the key's value from before the write
     */
    public static void derive(
            byte[] key,
            byte @Nullable [] value,
            Supplier<byte @Nullable []> current,
            BiConsumer<byte[], byte @Nullable []> writes) {
        if (Keys.loneTokensUnder(key) == 0) {
            return;
        }
        LoneBatch batch =
                StoredEntries.parse(value == null ? current.get() : value).getLoneBatch();
        for (LoneToken token : batch.getTokensList()) {
            Event fact = unpack(token, batch.getShapes(token.getShape()));
            writes.accept(Keys.loneToken(new TokenId(token.getTokenId())), value == null ? null : entryOf(fact));
            Keys.indexesOf(fact.getGrant())
                    .forEach(index -> writes.accept(index, value == null ? null : StoredEntries.noContent()));
        }
    }

    private static byte[] entryOf(Event fact) {
        return Stored.newBuilder()
                .setVersion(Format.STORE_VERSION)
                .setLoneToken(fact)
                .build()
                .toByteArray();
    }

    private static Event unpack(LoneToken own, Event shape) {
        GrantId grant = GrantId.of(own.getGrantIdStart(), new TokenId(own.getTokenId()));
        Token.Builder token =
                LoneTokens.tokenOf(shape).toBuilder().setId(own.getTokenId()).setSealed(own.getSealed());
        return shape.toBuilder()
                .setId(own.getFactId())
                .setTimeMs(grant.createdAtMs())
                .setGrant(shape.getGrant().toBuilder()
                        .setId(grant.bytes())
                        .setAuthTimeMs(grant.createdAtMs() - own.getSinceAuthMs()))
                .setIssued(shape.getIssued().toBuilder().setTokens(0, token))
                .build();
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** One batch that is being filled. */
    private static final class Packer {
        private final long expiresAtMs;
        private final LoneBatch.Builder batch = LoneBatch.newBuilder();
        private final Map<Event, Integer> shapes = new HashMap<>();
        private final MessageDigest ids = sha256();
        private int bytes;

        Packer(long expiresAtMs) {
            this.expiresAtMs = expiresAtMs;
        }

        void add(Event fact) {
            Token token = LoneTokens.tokenOf(fact);
            Event shape = fact.toBuilder()
                    .clearId()
                    .clearTimeMs()
                    .setGrant(fact.getGrant().toBuilder().clearId().clearAuthTimeMs())
                    .setIssued(fact.getIssued().toBuilder()
                            .setTokens(0, token.toBuilder().clearId().clearSealed()))
                    .build();
            batch.addTokens(LoneToken.newBuilder()
                    .setShape(shapes.computeIfAbsent(
                            shape, first -> batch.addShapes(first).getShapesCount() - 1))
                    .setFactId(fact.getId())
                    .setTokenId(token.getId())
                    .setGrantIdStart(GrantId.of(fact.getGrant()).start())
                    .setSinceAuthMs(fact.getTimeMs() - fact.getGrant().getAuthTimeMs())
                    .setSealed(token.getSealed()));
            ids.update(token.getId().toByteArray());
            bytes += fact.getSerializedSize();
        }

        boolean isFull() {
            return batch.getTokensCount() == MAX_TOKENS || bytes >= MAX_BYTES;
        }

        Change toChange() {
            return new Change.Schedule(
                    StoreName.CTS,
                    Keys.loneBatch(expiresAtMs, batch.getTokensCount(), ids.digest()),
                    Stored.newBuilder()
                            .setVersion(Format.STORE_VERSION)
                            .setLoneBatch(batch)
                            .build()
                            .toByteArray());
        }
    }
}
