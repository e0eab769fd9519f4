package dev.jeton.gateway.token;

import dev.jeton.schemas.events.Token;
import java.util.List;

/** What a token allows. With no audiences, it is meant for its own client. */
public record Access(List<String> scopes, List<String> audiences) {
    public static Access of(Token token) {
        return new Access(token.getScopesList(), token.getAudiencesList());
    }
}
