package dev.jeton.gateway.token.format;

import dev.jeton.schemas.events.Token;
import java.util.List;

/** What a token allows, and where. */
public record Access(List<String> scopes, Audience audience) {
    public static Access of(Token token) {
        return new Access(token.getScopesList(), Audience.of(token.getAudiencesList()));
    }
}
