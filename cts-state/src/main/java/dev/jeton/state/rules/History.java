package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.CTS;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Origins;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;
import java.util.List;

/**
 * A grant's audit trail: each fact about it, kept for as long as the tokens that the fact concerns. Most grants have only
 * the fact that created them, so that one is kept in the grant's own entry, as its origin.
 */
public final class History {
    private History() {}

    /** The changes that add a fact to its grant's history. */
    public static List<Change> add(Event fact, TokenView view) {
        if (!fact.hasGrant() || Origins.createsGrant(fact)) {
            return List.of();
        }
        byte[] key = Keys.history(fact);
        Stored.Builder entry = Stored.newBuilder().setHistory(shortened(fact)).setKeepUntilMs(keepUntil(fact, view));
        return new Changes(view).put(CTS, key, view.entry(CTS, key), entry).toList();
    }

    /** The fact without what is stored elsewhere: its grant, and the details of a token that it spent. */
    static Event shortened(Event fact) {
        Event.Builder shortened = fact.toBuilder().clearGrant();
        if (fact.hasRedeemed()) {
            Token spent = fact.getRedeemed().getSpent();
            shortened
                    .getRedeemedBuilder()
                    .setSpent(Token.newBuilder().setId(spent.getId()).setKind(spent.getKind()));
        }
        return shortened.build();
    }

    private static long keepUntil(Event fact, TokenView view) {
        List<Token> issued = fact.hasIssued()
                ? fact.getIssued().getTokensList()
                : fact.getRedeemed().getTokensList();
        long end = issued.stream()
                .mapToLong(Token::getExpiresAtMs)
                .max()
                .orElseGet(() -> Retention.endOf(view.maxExpiryOf(fact.getGrant())));
        return end == Retention.NEVER ? fact.getTimeMs() + Retention.HORIZON_MS : Math.max(end, fact.getTimeMs());
    }
}
