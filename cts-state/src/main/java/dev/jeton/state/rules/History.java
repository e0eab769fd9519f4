package dev.jeton.state.rules;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.Table;
import dev.jeton.state.store.TokenView;
import java.util.List;
import java.util.Optional;

/** Keeps each fact about a grant for as long as the tokens that it concerns. No decision reads it. */
final class History {
    private final Table table;
    private final TokenView tokens;

    History(Table table, TokenView tokens) {
        this.table = table;
        this.tokens = tokens;
    }

    /** Most grants have no other fact, so this one is kept in the grant's own entry. */
    static boolean isOrigin(Event fact) {
        return fact.hasIssued()
                && fact.getTimeMs() == GrantId.of(fact.getGrant()).createdAtMs();
    }

    /** An access token that was issued alone, which as an origin is all that its grant will ever have. */
    static Optional<TokenId> loneTokenOf(Event origin) {
        List<Token> issued = origin.getIssued().getTokensList();
        return issued.size() == 1 && issued.get(0).getKind() == TokenKind.ACCESS_TOKEN
                ? Optional.of(TokenId.of(issued.get(0)))
                : Optional.empty();
    }

    static Event abridged(Event fact) {
        Event.Builder abridged = fact.toBuilder().clearGrant();
        if (fact.hasRedeemed()) {
            Token spent = fact.getRedeemed().getSpent();
            abridged.getRedeemedBuilder()
                    .setSpent(Token.newBuilder().setId(spent.getId()).setKind(spent.getKind()));
        }
        return abridged.build();
    }

    void add(Event fact) {
        if (!fact.hasGrant() || isOrigin(fact)) {
            return;
        }
        byte[] key = Keys.history(fact);
        Stored.Builder entry = Stored.newBuilder().setHistory(abridged(fact)).setKeepUntilMs(keepUntil(fact));
        table.put(key, table.get(key), entry);
    }

    private long keepUntil(Event fact) {
        List<Token> issued = fact.hasIssued()
                ? fact.getIssued().getTokensList()
                : fact.getRedeemed().getTokensList();
        long end = issued.stream()
                .mapToLong(Token::getExpiresAtMs)
                .max()
                .orElseGet(() -> Retention.endOf(tokens.reachOf(fact.getGrant())));
        return end == Retention.NEVER ? fact.getTimeMs() + Retention.HORIZON_MS : Math.max(end, fact.getTimeMs());
    }
}
