package dev.jeton.state.rules;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Redeemed;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.schemas.internal.Use;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Decides which of the tokens in a fact or a restored entry may enter the stores. A copy from elsewhere can be so old
 * that the token has been revoked or spent here, and the record of that swept. Storing it would bring the token back.
 *
 * <p>Each method returns empty if nothing is admitted.
 */
public final class Admission {
    private Admission() {}

    /** For a fact that issues tokens, redeems one, or withdraws a use. */
    public static Optional<GrantUpdate> ofFact(Event fact, Source source, TokenView view) {
        List<Token> admitted = tokensIn(fact).stream()
                .filter(token -> source == Source.DECIDED_HERE || !mayBeForgotten(token, view))
                .toList();
        if (admitted.isEmpty()) {
            return Optional.empty();
        }
        List<TokenEntry> entries = admitted.stream()
                .filter(token -> needsEntry(token, view))
                .map(token -> entryOf(token, fact))
                .toList();
        return Optional.of(new GrantUpdate(fact, GrantMerge.entryOf(fact, admitted), entries));
    }

    /** For a record that restores a token, from an export or from the token's home region. */
    public static Optional<GrantUpdate> ofRestoredToken(LogRecord record, TokenView view) {
        Entry restored = record.getRestore();
        TokenEntry entry = restored.getValue().getToken();
        Token token = entry.getToken();
        long copiedAtMs = restored.getAsOfMs() > 0 ? restored.getAsOfMs() : record.getTimeMs();
        long trustedUntilMs = token.getExpiresAtMs() == Retention.NEVER
                ? copiedAtMs + Retention.STALE_COPY_MS
                : token.getExpiresAtMs();
        if (!view.remembersDenialsFor(trustedUntilMs)
                && view.token(TokenId.of(token)).isEmpty()) {
            return Optional.empty();
        }
        Event fact = Decision.factOf(record).setGrant(entry.getGrant()).build();
        return Optional.of(new GrantUpdate(fact, GrantMerge.entryOf(fact, List.of(token)), List.of(entry)));
    }

    /** For a record that restores a grant's own entry. */
    public static Optional<GrantUpdate> ofRestoredGrant(LogRecord record, TokenView view) {
        GrantEntry entry = record.getRestore().getValue().getGrant();
        if (!view.remembersDenialsFor(Retention.endOf(entry.getMaxExpiry()))) {
            return Optional.empty();
        }
        Event fact = Decision.factOf(record).setGrant(entry.getGrant()).build();
        return Optional.of(new GrantUpdate(fact, entry, List.of()));
    }

    /**
     * Whether a token is stored. All are, except a client-side access token, which is checked against the denylist
     * alone. Even that needs an entry once a wrong clock has swept the denylist past its expiry.
     */
    static boolean needsEntry(Token token, TokenView view) {
        return token.getStorage() == Storage.SERVER_SIDE
                || token.getKind() != TokenKind.ACCESS_TOKEN
                || !view.remembersDenialsFor(token.getExpiresAtMs());
    }

    /** Whether the token has no entry, and is old enough for its revocation or use to have been swept. */
    private static boolean mayBeForgotten(Token token, TokenView view) {
        boolean old = token.getExpiresAtMs() == Retention.NEVER
                ? token.getIssuedAtMs() + Retention.HORIZON_MS
                        < view.sweepTime().getFurthestMs()
                : !view.remembersDenialsFor(token.getExpiresAtMs());
        return old && view.token(TokenId.of(token)).isEmpty();
    }

    // A spent token is included, since the fact of its use may arrive before the one that issued it.
    private static List<Token> tokensIn(Event fact) {
        if (fact.hasRedeemed()) {
            Redeemed redeemed = fact.getRedeemed();
            return Stream.concat(Stream.of(redeemed.getSpent()), redeemed.getTokensList().stream())
                    .toList();
        }
        return fact.hasUseWithdrawn()
                ? List.of(fact.getUseWithdrawn().getSpent())
                : fact.getIssued().getTokensList();
    }

    /** What the fact says about one of its tokens: the token itself, and a use if it is the spent one. */
    private static TokenEntry entryOf(Token token, Event fact) {
        TokenEntry.Builder entry =
                TokenEntry.newBuilder().setGrant(fact.getGrant()).setToken(token);
        Redeemed redeemed = fact.getRedeemed();
        if (fact.hasRedeemed() && token.getId().equals(redeemed.getSpent().getId())) {
            entry.addUses(useIn(fact).setId(redeemed.getUseId()).setGraceMs(redeemed.getGraceMs()));
        } else if (fact.hasUseWithdrawn()) {
            entry.addUses(useIn(fact).setId(fact.getUseWithdrawn().getUseId()).setWithdrawn(true));
        }
        return entry.build();
    }

    private static Use.Builder useIn(Event fact) {
        return Use.newBuilder().setTimeMs(fact.getTimeMs()).setRegion(fact.getRegion());
    }
}
