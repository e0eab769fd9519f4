package dev.jeton.gateway.oauth.device;

import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.References;
import dev.jeton.state.id.TokenId;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The code that a user types: eight consonants, about 34 bits (RFC 8628 6.1). */
record UserCode(String letters) {
    private static final String ALPHABET = "BCDFGHJKLMNPQRSTVWXZ";
    private static final int LENGTH = 8;

    static UserCode random() {
        return new UserCode(IntStream.range(0, LENGTH)
                .mapToObj(i -> String.valueOf(ALPHABET.charAt(Randomness.below(ALPHABET.length()))))
                .collect(Collectors.joining()));
    }

    /** Letter case, spaces and dashes do not matter. */
    static UserCode typed(String text) {
        String letters = text.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
        return new UserCode(letters.substring(0, Math.min(letters.length(), 2 * LENGTH)));
    }

    TokenId id(References references, Realm realm) {
        return references.idOfName("user-code", realm.name(), letters);
    }

    String shown() {
        return letters.substring(0, LENGTH / 2) + "-" + letters.substring(LENGTH / 2);
    }
}
