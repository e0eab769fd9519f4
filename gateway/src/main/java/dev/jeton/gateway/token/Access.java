package dev.jeton.gateway.token;

import dev.jeton.schemas.events.Token;
import dev.jeton.verifier.internal.Uris;
import java.util.Collection;
import java.util.List;

/** What a token allows. With no audiences, it is meant for its own client. */
public record Access(List<String> scopes, List<String> audiences) {
    public static Access of(Token token) {
        return new Access(token.getScopesList(), token.getAudiencesList());
    }

    /** Whether this is among its audiences, in any spelling. */
    public boolean names(String audience) {
        return audiences.stream().anyMatch(named -> Uris.areEqual(named, audience));
    }

    /** Whether it was made for APIs, and none of them goes by one of these names. */
    public boolean isForOthersThan(Collection<String> names) {
        return !audiences.isEmpty() && names.stream().noneMatch(this::names);
    }
}
