package dev.jeton.gateway.config.yaml;

import dev.jeton.gateway.config.text.Lookalikes;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The lines of a YAML text that have {@link Lookalikes}. Lines count from 1. */
final class PastedLines {
    private static final Pattern BETWEEN_VALUES = Pattern.compile(": |[\\[\\]{},]|^ *+- ");
    private static final int FULL_WIDTH_COLON = 0xFF1A;

    private final NavigableMap<Integer, Integer> any = new TreeMap<>();
    private final NavigableMap<Integer, Integer> stray = new TreeMap<>();
    private final Map<Integer, NavigableSet<Integer>> linesByCharacter = new HashMap<>();

    PastedLines(String text) {
        Iterator<String> lines = text.lines().iterator();
        for (int number = 1; lines.hasNext(); number++) {
            String whole = lines.next();
            note(whole, number);
            String line = withoutComment(whole);
            OptionalInt first = Lookalikes.first(line);
            if (first.isPresent()) {
                OptionalInt unmeant = firstStray(line);
                any.put(number, unmeant.orElse(first.getAsInt()));
                if (unmeant.isPresent()) {
                    stray.put(number, unmeant.getAsInt());
                }
            }
        }
    }

    /**
     * A sentence about the character that may explain a mistake in these lines. Where they have none, it is about the
     * nearest stray one, since YAML often fails some lines after the cause, and one name is checked against another.
     */
    Optional<String> explain(int from, int to) {
        return Optional.ofNullable(any.ceilingEntry(from))
                .filter(found -> found.getKey() <= to)
                .or(() -> Stream.of(stray.floorEntry(from), stray.ceilingEntry(from))
                        .filter(Objects::nonNull)
                        .min(Comparator.comparingInt(found -> Math.abs(found.getKey() - from))))
                .map(this::describe);
    }

    /** The first of these lines in which the character stands as itself, and not as an escape. */
    Optional<Integer> lineWith(int codePoint, int from, int to) {
        return Optional.ofNullable(linesByCharacter.get(codePoint))
                .map(lines -> lines.ceiling(from))
                .filter(line -> line <= to);
    }

    private void note(String line, int number) {
        line.codePoints()
                .filter(Lookalikes::isLookalike)
                .forEach(c -> linesByCharacter
                        .computeIfAbsent(c, first -> new TreeSet<>())
                        .add(number));
    }

    private String describe(Map.Entry<Integer, Integer> found) {
        int others = stray.size() - (stray.containsKey(found.getKey()) ? 1 : 0);
        return "Line " + found.getKey() + " has " + Lookalikes.name(found.getValue()) + ", as pasted text often does; "
                + Lookalikes.advice(found.getValue()) + "."
                + (others == 0 ? "" : " Other lines with such characters: " + others + ".");
    }

    private static OptionalInt firstStray(String line) {
        if (line.indexOf(FULL_WIDTH_COLON) >= 0 && !line.contains(": ")) {
            return OptionalInt.of(FULL_WIDTH_COLON);
        }
        return BETWEEN_VALUES
                .splitAsStream(line)
                .flatMapToInt(part -> firstStrayInValue(part.trim()).stream())
                .findFirst();
    }

    private static OptionalInt firstStrayInValue(String value) {
        boolean opened = value.startsWith("\"") || value.startsWith("'");
        if (!opened) {
            return Lookalikes.firstStray(value);
        }
        // A straight quote that a curly one was meant to close.
        OptionalInt last = Lookalikes.first(value.substring(value.length() - 1));
        return last.isPresent() ? last : Lookalikes.firstStray(value);
    }

    private static String withoutComment(String line) {
        int comment = (" " + line).indexOf(" #");
        return comment < 0 ? line : line.substring(0, comment);
    }
}
