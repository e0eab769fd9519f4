package dev.jeton.gateway.token.format;

import dev.jeton.schemas.events.Token;
import dev.jeton.state.id.TokenId;

/** A new token: the text for the client, and what the log is told. */
public record MintedToken(String text, Token token) {
    /** Never the text. */
    @Override
    public String toString() {
        return "token " + TokenId.of(token);
    }
}
