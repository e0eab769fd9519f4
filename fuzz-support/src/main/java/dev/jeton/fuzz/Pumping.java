package dev.jeton.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes large inputs from a small one by repeating a piece of it, since a fuzzer alone seldom reaches a size limit.
 * An input can mark its pieces, as in {@code scope=<<a >>}.
 */
final class Pumping {
    /** Just under the limits of a token and of a request's body. */
    private static final List<Integer> SIZES = List.of(12_000, 64_000);

    private static final Pattern MARKED = Pattern.compile("<<([^<>]{1,64}+)>>");
    private static final int LONGEST_CHOSEN_PIECE = 8;

    private Pumping() {}

    /** The input without its marks. */
    static byte[] plain(byte[] input) {
        return repeat(new String(input, ISO_8859_1), 1);
    }

    /** The input's large forms, if it has any. The same input always gives the same forms. */
    static List<byte[]> pumped(byte[] input) {
        String text = new String(input, ISO_8859_1);
        String marked = MARKED.matcher(text).find() ? text : withChosenPiece(text);
        int pieceBytes = MARKED.matcher(marked)
                .results()
                .mapToInt(piece -> piece.group(1).length())
                .sum();
        return pieceBytes == 0
                ? List.of()
                : SIZES.stream()
                        .map(size -> repeat(marked, Math.max(1, (size - text.length()) / pieceBytes)))
                        .toList();
    }

    // The input's hash chooses, so each mutation tries another piece. One input in four, as large ones are slow.
    private static String withChosenPiece(String text) {
        Random choice = new Random(text.hashCode() * 0x9E3779B97F4A7C15L);
        if (text.isEmpty() || choice.nextInt(4) > 0) {
            return text;
        }
        int start = choice.nextInt(text.length());
        int length = choice.nextBoolean() ? 1 : 1 + choice.nextInt(LONGEST_CHOSEN_PIECE);
        int end = Math.min(text.length(), start + length);
        return text.substring(0, start) + "<<" + text.substring(start, end) + ">>" + text.substring(end);
    }

    private static byte[] repeat(String marked, int times) {
        return MARKED.matcher(marked)
                .replaceAll(piece -> Matcher.quoteReplacement(piece.group(1).repeat(times)))
                .getBytes(ISO_8859_1);
    }
}
