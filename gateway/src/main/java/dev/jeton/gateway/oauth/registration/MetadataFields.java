package dev.jeton.gateway.oauth.registration;

import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.verifier.internal.Uris;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the members of a client's metadata by their types. Each refusal starts with the member's name. */
record MetadataFields(Map<String, Object> given) {
    private static final int MAX_TEXT = 2_000;
    private static final int MAX_ITEMS = 30;

    /** Empty for a null and for an empty text too, which some clients send for what they do not have. */
    Optional<String> text(String name) {
        return Optional.ofNullable(given.get(name))
                .map(value -> asText(name, value))
                .filter(text -> !text.isEmpty());
    }

    Optional<List<String>> texts(String name) {
        return Optional.ofNullable(given.get(name)).map(value -> {
            if (!(value instanceof List<?> items) || items.size() > MAX_ITEMS) {
                throw mistakeIn(name, "expected a list of at most " + MAX_ITEMS + " texts.");
            }
            return items.stream().map(item -> asText(name, item)).distinct().toList();
        });
    }

    boolean flag(String name) {
        Object value = given.get(name);
        if (value != null && !(value instanceof Boolean)) {
            throw mistakeIn(name, "expected true or false.");
        }
        return Boolean.TRUE.equals(value);
    }

    Optional<String> oneOf(String name, List<String> choices) {
        Optional<String> value = text(name);
        if (value.isPresent() && !choices.contains(value.get())) {
            throw mistakeIn(name, "it must be " + String.join(" or ", choices) + ".");
        }
        return value;
    }

    /** A page or picture, which Jeton keeps and never fetches. */
    Optional<String> webUrl(String name) {
        Optional<String> value = text(name);
        if (value.isPresent() && Uris.target(value.get()).isEmpty()) {
            throw mistakeIn(name, "expected an http or https URL.");
        }
        return value;
    }

    /** Refuses a member that asks for a protection which Jeton lacks. To ignore it would leave the client without, unawares. */
    void refuseIfSet(String name) {
        Object value = given.get(name);
        if (value != null && !Boolean.FALSE.equals(value)) {
            throw mistakeIn(name, "this is not supported.");
        }
    }

    private static String asText(String name, @Nullable Object value) {
        if (!(value instanceof String text) || text.length() > MAX_TEXT) {
            throw mistakeIn(name, "expected a text of at most " + MAX_TEXT + " characters.");
        }
        return text;
    }

    /** RFC 7591 3.2.2. */
    static Refusal mistakeIn(String name, String what) {
        return name.equals(ClientMetadata.REDIRECT_URIS)
                ? ErrorCode.INVALID_REDIRECT_URI.because("stranger_redirect_uri", name + ": " + what)
                : ErrorCode.INVALID_CLIENT_METADATA.because("client_metadata", name + ": " + what);
    }
}
