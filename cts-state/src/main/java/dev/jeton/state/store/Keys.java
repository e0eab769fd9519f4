package dev.jeton.state.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Grant;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import java.nio.ByteBuffer;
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
    private static final byte CLOCK = 'n';
    private static final byte DUE = 'x';
    private static final int DUE_PREFIX = 1 + Long.BYTES;

    private Keys() {}

    public static byte[] token(TokenId id) {
        return withId(TOKEN, id.bytes());
    }

    public static byte[] mark(TokenId id) {
        return withId(MARK, id.bytes());
    }

    public static byte[] grant(GrantId id) {
        return withId(GRANT, id.bytes());
    }

    public static byte[] refreshEnded(GrantId id) {
        return withId(REFRESH_ENDED, id.bytes());
    }

    /** The realm's cut-off in the denylist, and its reach in the CTS. */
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
        return grant.getUser().isEmpty()
                ? List.of(realm, client)
                : List.of(realm, client, withNames(USER, grant.getRealm(), grant.getUser()));
    }

    public static byte[] clock() {
        return new byte[] {CLOCK};
    }

    /** An entry of the expiry index: look at {@code key} once log time has passed {@code dueMs}. */
    static byte[] due(long dueMs, byte[] key) {
        return ByteBuffer.allocate(DUE_PREFIX + key.length)
                .put(DUE)
                .putLong(dueMs)
                .put(key)
                .array();
    }

    static byte[] targetOfDue(byte[] dueKey) {
        return Arrays.copyOfRange(dueKey, DUE_PREFIX, dueKey.length);
    }

    private static byte[] withId(byte kind, ByteString id) {
        byte[] key = new byte[1 + id.size()];
        key[0] = kind;
        id.copyTo(key, 1);
        return key;
    }

    // With their lengths, so that no pair of names can spell another, or be a prefix of it.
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
