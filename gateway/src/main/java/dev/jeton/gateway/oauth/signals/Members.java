package dev.jeton.gateway.oauth.signals;

import static java.util.Objects.requireNonNullElse;

import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The members of a receiver's JSON, by their types. Each refusal names the member. */
record Members(Map<?, ?> given) {
    private static final int MAX_TEXT = 4_096;

    boolean has(String name) {
        return given.get(name) != null;
    }

    Optional<String> text(String name) {
        return Optional.ofNullable(given.get(name)).map(value -> asText(name, value));
    }

    String required(String name) {
        return text(name).orElseThrow(() -> mistakeIn(name, "it is missing."));
    }

    List<String> texts(String name, int most) {
        if (!(requireNonNullElse(given.get(name), List.of()) instanceof List<?> items) || items.size() > most) {
            throw mistakeIn(name, "expected a list of at most " + most + " texts.");
        }
        return items.stream().map(item -> asText(name, item)).distinct().toList();
    }

    /** An empty one if it is missing. */
    Members object(String name) {
        if (!(requireNonNullElse(given.get(name), Map.of()) instanceof Map<?, ?> members)) {
            throw mistakeIn(name, "expected an object.");
        }
        return new Members(members);
    }

    private static String asText(String name, @Nullable Object value) {
        if (!(value instanceof String text) || text.length() > MAX_TEXT) {
            throw mistakeIn(name, "expected a text of at most " + MAX_TEXT + " characters.");
        }
        return text;
    }

    static Refusal mistakeIn(String name, String what) {
        return ErrorCode.INVALID_REQUEST.because("stream_request", name + ": " + what);
    }
}
