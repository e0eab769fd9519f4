package dev.jeton.gateway.realm;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes names and passwords as they were meant, from whichever keyboard (RFC 8265). */
public final class TypedText {
    // Normalising takes quadratic time in a run of combining marks, and nobody types more than this.
    private static final int MAX_LENGTH = 1_024;
    private static final Pattern WIDE_OR_NARROW = Pattern.compile("[\\u3000\\uFF00-\\uFFEF]++");
    private static final Pattern SPACE = Pattern.compile("\\p{Zs}");

    private static final Pattern INVISIBLE = Pattern.compile(
            "[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}\\u034F\\u115F\\u1160\\u17B4\\u17B5\\u180B-\\u180F\\u3164\\uFE00-\\uFE0F\\uFFA0\\x{E0100}-\\x{E01EF}]");

    private TypedText() {}

    /** The form in which two spellings of a username are equal: RFC 8265 3.3, and without spaces around it. */
    public static String foldName(String name) {
        if (name.length() > MAX_LENGTH) {
            return name;
        }
        String plain = WIDE_OR_NARROW
                .matcher(SPACE.matcher(name).replaceAll(" "))
                .replaceAll(run -> Matcher.quoteReplacement(Normalizer.normalize(run.group(), Normalizer.Form.NFKC)));
        return Normalizer.normalize(plain.strip().toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
    }

    /**
     * What a password may have been hashed as: as it is, in the form of RFC 8265 4.2, or decomposed, as macOS can have
     * it.
     */
    public static List<String> passwordForms(String password) {
        if (password.length() > MAX_LENGTH) {
            return List.of(password);
        }
        String spaced = SPACE.matcher(password).replaceAll(" ");
        return Stream.of(
                        password,
                        Normalizer.normalize(spaced, Normalizer.Form.NFC),
                        Normalizer.normalize(spaced, Normalizer.Form.NFD))
                .distinct()
                .toList();
    }

    /** Whether a reader would see every character: it has no control, no line break, and nothing that Unicode lets a font ignore. */
    public static boolean isVisible(String text) {
        return !INVISIBLE.matcher(text).find();
    }
}
