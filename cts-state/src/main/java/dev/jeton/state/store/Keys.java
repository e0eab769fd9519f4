package dev.jeton.state.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Holder;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.GrantKind;
import dev.jeton.state.id.TokenId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The keys of all three stores. Each starts with a letter that says what kind of entry it is. */
public final class Keys {
    private static final byte TOKEN = 't';
    private static final byte GRANT = 'g';
    private static final byte REFRESH_ENDED = 'r';
    private static final byte REALM = 'a';
    private static final byte CLIENT = 'c';
    private static final byte USER = 'u';
    private static final byte MARK = 'm';
    private static final byte USERS_GRANT = 'b';
    private static final byte CLIENTS_GRANT = 'd';
    private static final byte ALIASED_GRANT = 'i';
    private static final byte EXCHANGED_GRANT = 'e';
    private static final byte CASCADE = 'f';
    private static final byte HISTORY = 'h';
    private static final byte PEERS = 'p';
    private static final byte REUSE_CHECK = 's';
    private static final byte CLOCK = 'n';
    private static final byte FORGOTTEN = 'w';
    private static final byte LONE_TOKEN = 'l';
    private static final byte LONE_BATCH = 'k';
    private static final byte DUE = 'x';
    private static final int DUE_PREFIX = 1 + Long.BYTES;

    private Keys() {}

    public static byte[] token(TokenId id) {
        return withId(TOKEN, id.bytes());
    }

    static byte[] loneToken(TokenId id) {
        return withId(LONE_TOKEN, id.bytes());
    }

    /** What the key of a grant's lone token starts with, if it has one. */
    static byte[] loneTokenOf(GrantId id) {
        return withId(LONE_TOKEN, id.randomPart());
    }

    /**
     * A batch of up to 127 lone tokens is in the expiry index itself, so it needs no other key. It is named by all of its tokens,
     * since a mirrored one can be in several batches, and none may replace another.
     */
    static byte[] loneBatch(long expiresAtMs, int size, byte[] digestOfIds) {
        ByteBuffer name = ByteBuffer.allocate(2 + TokenId.BYTES)
                .put(LONE_BATCH)
                .put((byte) size)
                .put(digestOfIds, 0, TokenId.BYTES);
        return due(expiresAtMs, name.array());
    }

    /** How many lone tokens the batch under this key has. Zero for any other key. */
    public static int loneTokensUnder(byte[] key) {
        return key[0] == DUE && key.length > DUE_PREFIX + 1 && key[DUE_PREFIX] == LONE_BATCH ? key[DUE_PREFIX + 1] : 0;
    }

    public static byte[] mark(TokenId id) {
        return withId(MARK, id.bytes());
    }

    public static byte[] grant(GrantId id) {
        return withId(GRANT, id.bytes());
    }

    /** The denial of a grant's refresh tokens, which leaves its access tokens alone. */
    public static byte[] refreshEnded(GrantId id) {
        return withId(REFRESH_ENDED, id.bytes());
    }

    /** The realm's cut-off in the denylist, and the latest expiry of its tokens in the CTS. */
    public static byte[] realm(String realm) {
        return withNames(REALM, realm, "");
    }

    public static byte[] cutOff(CutOff cutOff) {
        return switch (cutOff.getHolderCase()) {
            case USER -> withNames(USER, cutOff.getRealm(), cutOff.getUser());
            case CLIENT_ID -> withNames(CLIENT, cutOff.getRealm(), cutOff.getClientId());
            case HOLDER_NOT_SET -> realm(cutOff.getRealm());
        };
    }

    /** The keys of every cut-off that could cover the grant. */
    public static List<byte[]> cutOffsOver(Grant grant) {
        byte[] realm = realm(grant.getRealm());
        byte[] client = withNames(CLIENT, grant.getRealm(), grant.getClientId());
        return GrantKind.of(grant).hasUser()
                ? List.of(realm, client, withNames(USER, grant.getRealm(), grant.getUser()))
                : List.of(realm, client);
    }

    /** The grant's keys in the indexes by user, client, alias and parent. A login is under the empty client id. */
    public static List<byte[]> indexesOf(Grant grant) {
        List<byte[]> keys = new ArrayList<>(2);
        if (GrantKind.of(grant).hasUser()) {
            keys.add(indexed(withNames(USERS_GRANT, grant.getRealm(), grant.getUser()), GrantId.of(grant)));
        }
        keys.add(indexed(withNames(CLIENTS_GRANT, grant.getRealm(), grant.getClientId()), GrantId.of(grant)));
        for (ByteString alias : grant.getAliasesList()) {
            keys.add(indexed(withId(ALIASED_GRANT, alias), GrantId.of(grant)));
        }
        if (!grant.getParentId().isEmpty()) {
            keys.add(indexed(exchangedFrom(grant.getParentId()), GrantId.of(grant)));
        }
        return keys;
    }

    /** What the index keys of the grants that were exchanged from this one start with. */
    static byte[] exchangedFrom(ByteString parent) {
        return withId(EXCHANGED_GRANT, parent);
    }

    /** The note that a revoked grant still has grants to end that were exchanged from it. */
    public static byte[] cascade(ByteString parent) {
        return withId(CASCADE, parent);
    }

    /** What the keys of all of a holder's grants start with. */
    static byte[] index(Holder holder) {
        if (holder.hasAlias()) {
            return withId(ALIASED_GRANT, holder.getAlias());
        }
        return holder.hasUser()
                ? withNames(USERS_GRANT, holder.getRealm(), holder.getUser())
                : withNames(CLIENTS_GRANT, holder.getRealm(), holder.getClientId());
    }

    /** What the index keys of all the grants that a cut-off concerns start with. */
    static byte[] index(CutOff cutOff) {
        byte[] ofClient = withNames(CLIENTS_GRANT, cutOff.getRealm(), cutOff.getClientId());
        return switch (cutOff.getHolderCase()) {
            case USER -> withNames(USERS_GRANT, cutOff.getRealm(), cutOff.getUser());
            case CLIENT_ID -> ofClient;
            case HOLDER_NOT_SET -> Arrays.copyOf(ofClient, ofClient.length - Short.BYTES);
        };
    }

    /** The prefix of an index key, which names the user or client. */
    static byte[] indexOfIndexed(byte[] key) {
        return Arrays.copyOf(key, key.length - Long.BYTES - GrantId.BYTES);
    }

    static byte[] indexed(byte[] index, GrantId grant) {
        return newestFirst(index, grant.createdAtMs(), grant.bytes());
    }

    public static GrantId grantOfIndexed(byte[] key) {
        return new GrantId(ByteString.copyFrom(key, key.length - GrantId.BYTES, GrantId.BYTES));
    }

    /** What the keys of all of a grant's history start with. */
    static byte[] history(GrantId grant) {
        return withId(HISTORY, grant.bytes());
    }

    public static byte[] history(Event fact) {
        return newestFirst(history(GrantId.of(fact.getGrant())), fact.getTimeMs(), fact.getId());
    }

    public static byte[] reuseCheck(TokenId id) {
        return withId(REUSE_CHECK, id.bytes());
    }

    public static byte[] peers() {
        return new byte[] {PEERS};
    }

    /** A key that is after all of those with this prefix. What follows the prefix is a time, which is never this large, or under 8 bytes of an id. */
    static byte[] endOf(byte[] prefix) {
        return ByteBuffer.allocate(prefix.length + Long.BYTES)
                .put(prefix)
                .putLong(-1)
                .array();
    }

    /** A key that is after that of every entry, and before the expiry index. */
    static byte[] endOfEntries() {
        return new byte[] {DUE};
    }

    private static byte[] newestFirst(byte[] prefix, long timeMs, ByteString id) {
        ByteBuffer key = ByteBuffer.allocate(prefix.length + Long.BYTES + id.size())
                .put(prefix)
                .putLong(Long.MAX_VALUE - timeMs);
        id.copyTo(key);
        return key.array();
    }

    /**
     * Whether nearly every request reads this key, so that it is worth caching: a cut-off, a realm's expiry, a clock,
     * the peers or the forgotten-until time.
     */
    public static boolean isShared(byte[] key) {
        return switch (key[0]) {
            case REALM, CLIENT, USER, CLOCK, PEERS, FORGOTTEN -> true;
            default -> false;
        };
    }

    /** The forgotten-until time: denials of tokens that expire up to it may have been swept. */
    public static byte[] forgotten() {
        return new byte[] {FORGOTTEN};
    }

    public static byte[] clock() {
        return new byte[] {CLOCK};
    }

    /** A key of the expiry index, which has the sweep look at {@code key} once its time has passed {@code dueMs}. */
    public static byte[] due(long dueMs, byte[] key) {
        return ByteBuffer.allocate(DUE_PREFIX + key.length)
                .put(DUE)
                .putLong(dueMs)
                .put(key)
                .array();
    }

    /** A key that is before those of all entries that are due at this time or later. */
    public static byte[] firstDueAt(long dueMs) {
        return due(dueMs, new byte[0]);
    }

    /** The key of the entry that a key of the expiry index points to. */
    public static byte[] targetOfDue(byte[] dueKey) {
        return Arrays.copyOfRange(dueKey, DUE_PREFIX, dueKey.length);
    }

    private static byte[] withId(byte kind, ByteString id) {
        byte[] key = new byte[1 + id.size()];
        key[0] = kind;
        id.copyTo(key, 1);
        return key;
    }

    // Each name follows its length, so that no pair of names can spell another, or be a prefix of it.
    private static byte[] withNames(byte kind, String realm, String name) {
        byte[] first = realm.getBytes(UTF_8);
        byte[] second = name.getBytes(UTF_8);
        return ByteBuffer.allocate(1 + 2 * Short.BYTES + first.length + second.length)
                .put(kind)
                .putShort((short) first.length)
                .put(first)
                .putShort((short) second.length)
                .put(second)
                .array();
    }
}
