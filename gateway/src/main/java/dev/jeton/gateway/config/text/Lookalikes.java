package dev.jeton.gateway.config.text;

import java.util.Locale;
import java.util.OptionalInt;

/**
 * The characters that web pages and word processors put in place of ASCII's, or between them: no-break and zero-width
 * spaces, curly quotes, long dashes and full-width forms. Nobody can see what is wrong with them, so messages name
 * them.
 */
public final class Lookalikes {
    private static final String QUOTES =
            "\u00AB\u00BB\u00B4\u02BC\u2018\u2019\u201A\u201B\u201C\u201D\u201E\u201F\u2032\u2033";
    // A minus sign and list bullets, which stand where a dash was.
    private static final String DASHES = "\u2212\u2022\u2043\u25E6";
    // Colons, a fraction slash, an ellipsis, and what Java reads for bytes that the locale cannot decode.
    private static final String OTHERS = "\u2236\uA789\uFE55\u2044\u2026\uFFFD";
    // Fillers and a joiner that Unicode counts as letters or marks, although they show nothing.
    private static final String BLANKS = "\u0085\u034F\u115F\u1160\u2800\u3164\uFE0E\uFE0F\uFFA0";

    private Lookalikes() {}

    /** The first of them in a text. */
    public static OptionalInt first(String text) {
        return text.codePoints().filter(Lookalikes::isLookalike).findFirst();
    }

    /**
     * The first that is unlikely to be meant in a name or a value. Those that prose has are left alone: the apostrophe
     * in a surname, a dash between words, the joiners of Persian and of emoji.
     */
    public static OptionalInt firstStray(String text) {
        if (text.isEmpty()) {
            return OptionalInt.empty();
        }
        int start = text.codePointAt(0);
        int end = text.codePointBefore(text.length());
        if (isInvisible(start) || isQuote(start) || isDash(start)) {
            return OptionalInt.of(start);
        }
        if (isInvisible(end) && Character.getType(end) != Character.NON_SPACING_MARK) {
            return OptionalInt.of(end);
        }
        boolean ascii = text.codePoints().allMatch(c -> c < 0x80 || isLookalike(c));
        boolean oneWord = text.indexOf(' ') < 0;
        return text.codePoints()
                .filter(c -> ascii ? isInvisible(c) || (oneWord && isLookalike(c) && !isQuote(c)) : isNeverSpelling(c))
                .findFirst();
    }

    /** As in {@code U+00A0 NO-BREAK SPACE}. */
    public static String name(int codePoint) {
        String name = Character.getName(codePoint);
        return code(codePoint) + (name == null ? "" : " " + name);
    }

    /** What to do about one, as the end of a sentence. */
    public static String advice(int codePoint) {
        if (isInvisible(codePoint)) {
            return Character.isSpaceChar(codePoint) ? "type a plain space, or remove it" : "remove it";
        }
        if (isQuote(codePoint)) {
            return "type a straight quote";
        }
        return isDash(codePoint) ? "type a plain hyphen (-)" : "type it again in ASCII";
    }

    /** The text with each invisible character spelt out, as in {@code <U+00A0>}. */
    public static String reveal(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().forEach(c -> shown.append(isInvisible(c) ? "<" + code(c) + ">" : Character.toString(c)));
        return shown.toString();
    }

    public static boolean isLookalike(int c) {
        boolean fullWidthAscii = c >= 0xFF01 && c <= 0xFF5E;
        return c >= 0x80 && (isInvisible(c) || isQuote(c) || isDash(c) || fullWidthAscii || OTHERS.indexOf(c) >= 0);
    }

    private static boolean isInvisible(int c) {
        return c >= 0x80
                && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT || BLANKS.indexOf(c) >= 0);
    }

    // A no-break space, a soft hyphen, a zero-width space and a word joiner only steer line breaks, in any script.
    private static boolean isNeverSpelling(int c) {
        return c == 0xA0 || c == 0xAD || c == 0x200B || c == 0x2060;
    }

    private static boolean isQuote(int c) {
        return QUOTES.indexOf(c) >= 0;
    }

    private static boolean isDash(int c) {
        return c >= 0x80 && (Character.getType(c) == Character.DASH_PUNCTUATION || DASHES.indexOf(c) >= 0);
    }

    private static String code(int codePoint) {
        return String.format(Locale.ROOT, "U+%04X", codePoint);
    }
}
