package dev.jeton.state.id;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Token;
import java.util.Optional;

/** The id of a token, which cannot be used as the token: a JWT's {@code jti}, or a keyed hash of a reference. */
public record TokenId(ByteString bytes) {
    public static final int BYTES = 16;

    public TokenId {
        if (bytes.size() != BYTES) {
            throw new IllegalArgumentException("not a token id");
        }
    }

    public static TokenId of(Token token) {
        return new TokenId(token.getId());
    }

    public static Optional<TokenId> parse(String text) {
        return Base64Url.decode(text).filter(bytes -> bytes.size() == BYTES).map(TokenId::new);
    }

    @Override
    public String toString() {
        return Base64Url.encode(bytes);
    }
}
