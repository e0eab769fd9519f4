package dev.jeton.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs each regular expression that the product writes as one literal over long runs of one character, and counts how
 * often it reads the text. A count, unlike a time, is the same on every machine.
 */
class LinearPatternsTest {
    private static final List<String> MODULES =
            List.of("cts-state", "token-processor", "http", "gateway", "sidecar", "verifier", "launcher");
    private static final Pattern USE = Pattern.compile(
            "(?:(\\w++) =\\s++Pattern)?\\.(compile|matches|split|replaceAll|replaceFirst)\\(\\s*+\"((?:[^\"\\\\]|\\\\.)*+)\"([,)])");
    private static final int RUN = 400;

    /** A quadratic pattern reads each character RUN / 2 times, on average. */
    private static final int MAX_READS_PER_CHARACTER = 40;

    /** A pattern that searches is tried at every position, and any other only at the first. */
    private record Use(String regex, boolean searches) {}

    @Test
    void everyPatternReadsItsInputABoundedNumberOfTimes() throws IOException {
        List<Use> uses = new ArrayList<>();
        for (String module : MODULES) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    uses.addAll(usesIn(Files.readString(file)));
                }
            }
        }

        assertThat(uses).hasSizeGreaterThan(50);
        assertThat(uses.stream().distinct().filter(use -> !isLinear(use))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x.split(\"\\\\s*,\\\\s*\")",
                "x.replaceFirst(\"/+$\", \"\")",
                "x.matches(\"(a+)+b\")",
                "P = Pattern.compile(\"a+b\"); P.matcher(x).find()"
            })
    void slowPatternIsFound(String source) {
        assertThat(usesIn(source)).singleElement().matches(use -> !isLinear(use));
    }

    private static List<Use> usesIn(String source) {
        return USE.matcher(source)
                .results()
                // A matcher's replaceAll takes the replacement alone.
                .filter(use ->
                        !use.group(2).startsWith("replace") || use.group(4).equals(","))
                .map(use -> new Use(
                        valueOf(use.group(3)),
                        use.group(1) == null ? !use.group(2).equals("matches") : isSearchedWith(use.group(1), source)))
                .toList();
    }

    // translateEscapes knows no Unicode escapes, so they are left for Pattern, which does.
    private static String valueOf(String literal) {
        return literal.replaceAll("(?<!\\\\)\\\\(?=u)", "\\\\$0").translateEscapes();
    }

    private static boolean isSearchedWith(String constant, String source) {
        return Pattern.compile(
                        "\\b" + constant + "\\s*\\.matcher\\((?:[^;]*\\.(?:replace|results|find)|[^;]*;[^;]*\\.find)")
                .matcher(source)
                .find();
    }

    private static boolean isLinear(Use use) {
        Pattern pattern = Pattern.compile(use.regex());
        List<String> characters = (use.regex() + " \na0")
                .chars()
                .distinct()
                .mapToObj(Character::toString)
                .toList();
        return characters.stream()
                .allMatch(first -> characters.stream().allMatch(repeated -> {
                    Matcher matcher = pattern.matcher(new RationedText(first + repeated.repeat(RUN) + "\0"));
                    try {
                        if (use.searches()) {
                            while (matcher.find()) {
                                // Only the reads matter.
                            }
                        } else {
                            matcher.matches();
                        }
                        return true;
                    } catch (RationedText.Exhausted tooManyReads) {
                        return false;
                    }
                }));
    }

    /** Text that can be read only so often. */
    private static final class RationedText implements CharSequence {
        static final class Exhausted extends RuntimeException {}

        private final String text;
        private int readsLeft = RUN * MAX_READS_PER_CHARACTER;

        RationedText(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (--readsLeft < 0) {
                throw new Exhausted();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
