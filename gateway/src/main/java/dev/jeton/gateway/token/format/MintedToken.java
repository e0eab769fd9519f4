package dev.jeton.gateway.token.format;

import dev.jeton.http.Limits;
import dev.jeton.schemas.events.Token;
import dev.jeton.state.id.TokenId;

/**
 * A new token: the text for the client, and what the log is told.
 *
 * @param contentBytes the size of a JWT before it is encrypted, or of the claims that are stored with a reference
 */
public record MintedToken(String text, Token token, int contentBytes) {
    /** Whether it is past the limits, at which Jeton and its verifiers would refuse it. */
    public boolean isTooLarge() {
        return text.length() > Limits.TOKEN_BYTES || contentBytes > Limits.INFLATED_TOKEN_BYTES;
    }

    /** Never the text. */
    @Override
    public String toString() {
        return "token " + TokenId.of(token);
    }
}
