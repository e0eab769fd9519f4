package dev.jeton.state.rules;

import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.TokenView;
import java.util.List;

/** Says whether a token is active, and if not, why. */
public final class Lookups {
    private Lookups() {}

    public static Finding find(Lookup lookup, TokenView tokens) {
        // Read first: whatever preceded these times is then in the stores when the token is looked for.
        List<Peer> peers = lookup.getWithPeers() ? tokens.peers() : List.of();
        Finding finding = findToken(lookup, tokens);
        return peers.isEmpty()
                ? finding
                : finding.toBuilder().addAllPeers(peers).build();
    }

    private static Finding findToken(Lookup lookup, TokenView tokens) {
        TokenId id = new TokenId(lookup.getTokenId());
        if (lookup.getMark()) {
            return Finding.newBuilder()
                    .setStatus(tokens.isMarked(id) ? Status.SPENT : Status.OK)
                    .build();
        }
        if (lookup.hasGrant()) {
            Status denial = tokens.denial(lookup.getGrant(), id, lookup.getKind());
            if (denial != Status.OK) {
                return Finding.newBuilder().setStatus(denial).build();
            }
            // A client-side access token is its own authority, unless its denial could have been swept. Then it
            // needs an entry, as a refresh token always does.
            boolean doubtful = lookup.getExpiresAtMs() > 0 && !tokens.remembersDenialsFor(lookup.getExpiresAtMs());
            if (lookup.getWholeGrant() || (doubtful && lookup.getIdToken())) {
                return findGrant(lookup, tokens);
            }
            if (lookup.getKind() == TokenKind.ACCESS_TOKEN && !doubtful) {
                return Finding.newBuilder().setStatus(Status.OK).build();
            }
        }
        TokenEntry entry = tokens.token(id);
        if (entry == null) {
            return Finding.newBuilder().setStatus(Status.UNKNOWN).build();
        }
        return Finding.newBuilder()
                .setStatus(statusOf(entry, lookup.getTimeMs(), tokens))
                .setGrant(entry.getGrant())
                .setToken(entry.getToken())
                .addAllUses(entry.getUsesList())
                .build();
    }

    private static Finding findGrant(Lookup lookup, TokenView tokens) {
        GrantEntry entry = tokens.grant(GrantId.of(lookup.getGrant()));
        return entry == null
                ? Finding.newBuilder().setStatus(Status.UNKNOWN).build()
                : Finding.newBuilder()
                        .setStatus(Status.OK)
                        .setGrant(entry.getGrant())
                        .build();
    }

    static Status statusOf(TokenEntry entry, long timeMs, TokenView tokens) {
        Token token = entry.getToken();
        if (token.getExpiresAtMs() <= timeMs) {
            return Status.EXPIRED;
        }
        Status denial = tokens.denial(entry.getGrant(), TokenId.of(token), token.getKind());
        return denial == Status.OK && Uses.isSpent(entry) ? Status.SPENT : denial;
    }
}
