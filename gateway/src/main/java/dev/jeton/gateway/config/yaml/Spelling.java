package dev.jeton.gateway.config.yaml;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Matches names as people type them, and guesses what a wrong one was meant to be. */
public final class Spelling {
    private Spelling() {}

    static boolean isSame(String one, String other) {
        return fold(one).equals(fold(other));
    }

    public static String suggest(String given, Collection<String> known) {
        String typed = fold(given.substring(0, Math.min(given.length(), 100)));
        return known.stream()
                .min(Comparator.comparingInt(name -> distance(fold(name), typed)))
                .filter(name -> distance(fold(name), typed) <= Math.max(2, typed.length() / 3))
                .map(name -> "Did you mean " + name + "?")
                .orElseGet(() -> "Use one of: " + String.join(", ", known) + ".");
    }

    private static String fold(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[-_\\s]", "");
    }

    // Levenshtein's.
    private static int distance(String one, String other) {
        int[] row = IntStream.rangeClosed(0, other.length()).toArray();
        for (int i = 1; i <= one.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= other.length(); j++) {
                int substituted = diagonal + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(substituted, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[other.length()];
    }
}
