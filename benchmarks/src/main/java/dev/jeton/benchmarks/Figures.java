package dev.jeton.benchmarks;

import java.util.Locale;

/** Prints figures the same way in every locale. */
@SuppressWarnings("AnnotateFormatMethod")
final class Figures {
    private Figures() {}

    static String format(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    static void print(String format, Object... values) {
        System.out.println(format(format, values));
    }

    static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
