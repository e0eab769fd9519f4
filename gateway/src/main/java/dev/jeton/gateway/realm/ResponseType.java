package dev.jeton.gateway.realm;

import dev.jeton.schemas.internal.AuthorizationRequest;
import java.util.List;
import java.util.Optional;

/** What the authorization endpoint answers with (OAuth 2.0 Multiple Response Type Encoding Practices). */
public record ResponseType(boolean code, boolean idToken, boolean token) {
    public static final ResponseType CODE = new ResponseType(true, false, false);

    private static final List<String> WORDS = List.of("code", "id_token", "token");

    /** Its words may come in any order. */
    public static Optional<ResponseType> parse(String text) {
        List<String> words = List.of(text.strip().split(" ++"));
        return WORDS.containsAll(words)
                ? Optional.of(
                        new ResponseType(words.contains("code"), words.contains("id_token"), words.contains("token")))
                : Optional.empty();
    }

    public static ResponseType of(AuthorizationRequest asked) {
        return parse(asked.getResponseType()).orElse(CODE);
    }

    /** Whether a token passes through the browser. */
    public boolean hasTokens() {
        return idToken || token;
    }

    @Override
    public String toString() {
        return ((code ? "code " : "") + (idToken ? "id_token " : "") + (token ? "token" : "")).strip();
    }
}
