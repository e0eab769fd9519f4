package dev.jeton.state.rules;

import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.TokenView;
import java.util.List;
import java.util.Optional;

/** Answers a look-up: whether a token is active, and if not, why. */
public final class Lookups {
    private static final Finding UNKNOWN =
            Finding.newBuilder().setStatus(Status.UNKNOWN).build();

    private Lookups() {}

    public static Finding find(Lookup lookup, TokenView view) {
        // The peers are read before the token, so that every fact up to their times is in the stores when the token is
        // read.
        List<Peer> peers = lookup.getWithPeers() ? view.peers() : List.of();
        Finding finding = findToken(lookup, view);
        return peers.isEmpty()
                ? finding
                : finding.toBuilder().addAllPeers(peers).build();
    }

    private static Finding findToken(Lookup lookup, TokenView view) {
        TokenId id = new TokenId(lookup.getTokenId());
        if (lookup.getMark()) {
            return Finding.newBuilder()
                    .setStatus(view.isMarked(id) ? Status.SPENT : Status.OK)
                    .build();
        }
        if (lookup.hasGrant()) {
            Status denial = view.denial(lookup.getGrant(), id, lookup.getKind());
            if (denial != Status.OK) {
                return Finding.newBuilder().setStatus(denial).build();
            }
            // A client-side access token that is not denied is active, unless its denial could have been swept. Then it
            // needs an entry, as a refresh token always does.
            boolean denialMayBeSwept =
                    lookup.getExpiresAtMs() > 0 && !view.remembersDenialsFor(lookup.getExpiresAtMs());
            if (lookup.getWholeGrant() || (denialMayBeSwept && lookup.getIdToken())) {
                return findGrant(lookup, view);
            }
            if (lookup.getKind() == TokenKind.ACCESS_TOKEN && !denialMayBeSwept) {
                return Finding.newBuilder().setStatus(Status.OK).build();
            }
        }
        Optional<TokenEntry> lone = lookup.hasGrant() ? Optional.empty() : view.loneReference(id);
        return lone.or(() -> view.token(id))
                .map(entry -> Finding.newBuilder()
                        .setStatus(statusOf(entry, lookup.getTimeMs(), view))
                        .setGrant(entry.getGrant())
                        .setToken(entry.getToken())
                        .addAllUses(entry.getUsesList())
                        .build())
                .orElse(UNKNOWN);
    }

    private static Finding findGrant(Lookup lookup, TokenView view) {
        return view.grant(GrantId.of(lookup.getGrant()))
                .map(entry -> Finding.newBuilder()
                        .setStatus(Status.OK)
                        .setGrant(entry.getGrant())
                        .build())
                .orElse(UNKNOWN);
    }

    static Status statusOf(TokenEntry entry, long timeMs, TokenView view) {
        Token token = entry.getToken();
        if (token.getExpiresAtMs() <= timeMs) {
            return Status.EXPIRED;
        }
        Status denial = view.denial(entry.getGrant(), TokenId.of(token), token.getKind());
        return denial == Status.OK && Uses.isSpent(entry) ? Status.SPENT : denial;
    }
}
