package dev.jeton.state.store;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import java.util.List;
import java.util.Optional;

/** A grant's origin is its first fact, which is kept in the grant's own entry. */
public final class Origins {
    private Origins() {}

    /** Whether this is a grant's first fact: one that issues tokens at the creation time in the grant's id. */
    public static boolean createsGrant(Event fact) {
        return fact.hasIssued()
                && fact.getTimeMs() == GrantId.of(fact.getGrant()).createdAtMs();
    }

    /** The access token, if a grant's first fact issued nothing else. Such a grant never gets another token. */
    public static Optional<TokenId> soleAccessTokenOf(Event origin) {
        List<Token> issued = origin.getIssued().getTokensList();
        return issued.size() == 1 && issued.get(0).getKind() == TokenKind.ACCESS_TOKEN
                ? Optional.of(TokenId.of(issued.get(0)))
                : Optional.empty();
    }
}
