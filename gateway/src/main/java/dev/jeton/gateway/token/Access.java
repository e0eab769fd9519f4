package dev.jeton.gateway.token;

import dev.jeton.schemas.events.Token;
import java.util.List;
import java.util.stream.Stream;

/** What a token allows. With no audiences, it is meant for its own client. */
public record Access(List<String> scopes, List<String> audiences) {
    public static Access of(Token token) {
        return new Access(token.getScopesList(), token.getAudiencesList());
    }

    public Access plus(Access other) {
        return new Access(union(scopes, other.scopes), union(audiences, other.audiences));
    }

    private static List<String> union(List<String> one, List<String> other) {
        return Stream.concat(one.stream(), other.stream()).distinct().toList();
    }
}
