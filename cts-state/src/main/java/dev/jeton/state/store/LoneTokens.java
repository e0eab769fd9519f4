package dev.jeton.state.store;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.id.GrantId;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A lone token is the one access token of its grant, as {@code client_credentials} issues it. Neither ever changes, so the
 * fact that issued it stands for the entries of both. This class reads that fact as those entries.
 */
public final class LoneTokens {
    private LoneTokens() {}

    /**
     * Whether the fact issues a lone token. The grant's id must be tied to the token's, which release one did not do. A
     * grant with a parent is left out, since a cascade changes its place in an index.
     */
    public static boolean isIssuedBy(Event fact) {
        return Origins.createsGrant(fact)
                && fact.getGrant().getParentId().isEmpty()
                && Origins.soleAccessTokenOf(fact)
                        .filter(token -> token.bytes()
                                .startsWith(GrantId.of(fact.getGrant()).randomPart()))
                        .isPresent();
    }

    public static Token tokenOf(Event fact) {
        return fact.getIssued().getTokens(0);
    }

    /** Empty for a JWT, which has no entry. */
    static Optional<TokenEntry> tokenEntryOf(Event fact) {
        return tokenOf(fact).getStorage() == Storage.SERVER_SIDE
                ? Optional.of(TokenEntry.newBuilder()
                        .setGrant(fact.getGrant())
                        .setToken(tokenOf(fact))
                        .build())
                : Optional.empty();
    }

    static GrantEntry grantEntryOf(Event fact) {
        return GrantEntry.newBuilder()
                .setGrant(fact.getGrant())
                .setMaxExpiry(Retention.expiryOf(tokenOf(fact)))
                .setOrigin(fact.toBuilder().clearGrant())
                .build();
    }

    /** The entries in format 1, which is that of an export. */
    static Stream<Entry> exported(Event fact) {
        Entry grant = Entry.newBuilder()
                .setKey(ByteString.copyFrom(Keys.grant(GrantId.of(fact.getGrant()))))
                .setValue(Stored.newBuilder()
                        .setVersion(Format.VERSION)
                        .setKeepUntilMs(tokenOf(fact).getExpiresAtMs())
                        .setGrant(grantEntryOf(fact)))
                .build();
        return Stream.concat(Stream.of(grant), tokenEntryOf(fact).map(EntryTransfer::of).stream());
    }
}
