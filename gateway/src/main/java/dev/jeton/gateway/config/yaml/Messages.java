package dev.jeton.gateway.config.yaml;

import dev.jeton.gateway.config.text.Lookalikes;
import dev.jeton.gateway.config.text.Problem;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.snakeyaml.engine.v2.nodes.ScalarNode;

/** Words the errors and warnings about a {@link Value}: its line and key, what is wrong, and where it came from. */
final class Messages {
    private static final Pattern QUOTED_WORD = Pattern.compile("'([^ ]*)'");
    private static final String HIDDEN = "the file's content";
    private static final int MAX_LENGTH = 2_000;

    private Messages() {}

    /** Takes the expansions that the value consists of: its own, or those of a list's items. */
    static Problem error(Value value, String what, List<Expansion> parts) {
        Optional<String> pasted = parts.stream()
                .filter(part -> !part.origins().isEmpty())
                .flatMapToInt(part -> Lookalikes.first(part.text()).stream())
                .mapToObj(c -> "It has " + Lookalikes.name(c) + "; " + Lookalikes.advice(c) + ".")
                .findFirst()
                .or(() -> value.source().pasted().explain(firstLine(value), lastLine(value)));
        return new Problem(at(value, firstLine(value), withoutFileContent(what, parts), parts)
                + pasted.map(hint -> " " + hint).orElse(""));
    }

    static String warning(Value value, String what, List<Expansion> parts) {
        return at(value, firstLine(value), what, parts);
    }

    /**
     * A warning about a character in a value's key or scalar, which is kept because it may be meant. One that is
     * written as an escape surely is, and gets none.
     */
    static Optional<String> stray(Value value, ScalarNode scalar, int codePoint, List<Expansion> parts) {
        Optional<Integer> written = value.source()
                .pasted()
                .lineWith(codePoint, Source.lineOf(scalar.getStartMark()), Source.lineOf(scalar.getEndMark()));
        boolean referenced = parts.stream().anyMatch(part -> !part.origins().isEmpty());
        String what = (scalar.equals(value.node()) ? "the value" : "the key") + " has " + Lookalikes.name(codePoint)
                + ", which counts as part of it. If it came with pasted text, " + Lookalikes.advice(codePoint) + ".";
        return written.or(() -> referenced ? Optional.of(firstLine(value)) : Optional.empty())
                .map(line -> at(value, line, what, parts));
    }

    private static String at(Value value, int line, String what, List<Expansion> parts) {
        String origins = parts.stream()
                .flatMap(part -> part.origins().stream())
                .distinct()
                .limit(5)
                .collect(Collectors.joining(" and "));
        String message = (value.source().isJson() ? "" : value.source().name() + ":" + line + ": ")
                + (value.path().isEmpty() ? "" : value.path() + ": ")
                + shorten(what)
                + (origins.isEmpty() ? "" : " The value is from " + origins + ".");
        return Lookalikes.reveal(message).replaceAll("\\p{Cc}", "?");
    }

    // A reader may quote a value, or a word of it, that cannot be a secret. But any file may be named by mistake.
    private static String withoutFileContent(String what, List<Expansion> parts) {
        List<String> contents = parts.stream()
                .filter(Expansion::isFromFile)
                .map(Expansion::text)
                .toList();
        String hidden = what;
        if (contents.size() == 1) {
            String content = contents.get(0);
            hidden = what.replace("'" + content + "'", HIDDEN).replace("'" + content.strip() + "'", HIDDEN);
        }
        Set<String> words = new HashSet<>();
        contents.forEach(content -> words.addAll(Arrays.asList(content.strip().split(" ", -1))));
        return QUOTED_WORD
                .matcher(hidden)
                .replaceAll(
                        quoted -> Matcher.quoteReplacement(words.contains(quoted.group(1)) ? HIDDEN : quoted.group()));
    }

    private static String shorten(String what) {
        return what.length() <= MAX_LENGTH
                ? what
                : what.substring(0, 100) + "..." + what.substring(what.length() - 300);
    }

    private static int firstLine(Value value) {
        return Source.lineOf(value.anchor().getStartMark());
    }

    private static int lastLine(Value value) {
        return value.node() instanceof ScalarNode
                ? Math.max(firstLine(value), Source.lineOf(value.node().getEndMark()))
                : firstLine(value);
    }
}
