package dev.jeton.gateway.oauth.feed;

import dev.jeton.state.query.DenialLog;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A position as an event id. Followers treat it as opaque. */
final class Cursor {
    private static final Pattern FORMAT = Pattern.compile("1\\.-?[0-9a-z]{1,13}(?:\\.[0-9a-z]{1,12})*+");

    private Cursor() {}

    static String of(DenialLog.Position position) {
        return Stream.concat(Stream.of(1L, position.log()), position.offsets().stream())
                .map(number -> Long.toString(number, Character.MAX_RADIX))
                .collect(Collectors.joining("."));
    }

    /** Anything that is not a cursor starts from the beginning, which loses nothing. */
    static DenialLog.Position parse(String text) {
        try {
            List<Long> numbers = FORMAT.matcher(text).matches()
                    ? Arrays.stream(text.split("\\."))
                            .map(part -> Long.parseLong(part, Character.MAX_RADIX))
                            .toList()
                    : List.of(1L, 0L);
            return new DenialLog.Position(numbers.get(1), numbers.subList(2, numbers.size()));
        } catch (NumberFormatException tooLarge) {
            return DenialLog.Position.START;
        }
    }
}
