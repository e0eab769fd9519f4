package dev.jeton.gateway.realm.registry;

import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.internal.ClientRecord;
import java.util.HexFormat;
import java.util.Optional;

/** The key of a record in the clients topic. See {@code clients.proto}. */
record TopicKey(boolean isClaim, long id, Principal client) {
    private static final String CLAIM = "claim";
    private static final String CLIENT = "client";
    private static final int ID_DIGITS = 16;

    static TopicKey of(ClientRecord record) {
        return new TopicKey(false, record.getId(), Principal.client(record.getRealm(), record.getClientId()));
    }

    /** Empty for a key of a kind that this release does not know. */
    static Optional<TopicKey> parse(String text) {
        String[] parts = text.split("/", 4);
        boolean known = parts.length == 4
                && (parts[0].equals(CLAIM) || parts[0].equals(CLIENT))
                && parts[1].length() == ID_DIGITS;
        try {
            return known
                    ? Optional.of(new TopicKey(
                            parts[0].equals(CLAIM),
                            HexFormat.fromHexDigitsToLong(parts[1]),
                            Principal.client(parts[2], parts[3])))
                    : Optional.empty();
        } catch (IllegalArgumentException notHexadecimal) {
            return Optional.empty();
        }
    }

    TopicKey asClaim() {
        return new TopicKey(true, id, client);
    }

    @Override
    public String toString() {
        return (isClaim ? CLAIM : CLIENT) + "/" + HexFormat.of().toHexDigits(id) + "/" + client.realm() + "/"
                + client.name();
    }
}
