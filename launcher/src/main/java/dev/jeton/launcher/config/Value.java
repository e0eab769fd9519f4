package dev.jeton.launcher.config;

import dev.jeton.launcher.host.Problem;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/**
 * One value in the file, which knows where it is. No error quotes a value unless it cannot be a secret.
 *
 * @param anchor the node whose line an error names
 */
record Value(Source source, String path, Node node, Node anchor) {
    private static final Pattern REFERENCE = Pattern.compile("\\$(\\$\\{)|" + Source.VARIABLE);
    private static final int MAX_DEPTH = 16;

    Problem error(String what) {
        int line = anchor.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
        String message = source.name() + ":" + line + ": " + (path.isEmpty() ? "" : path + ": ") + what;
        return new Problem(message.replaceAll("\\p{Cc}", "?"));
    }

    boolean isNull() {
        return node.getTag().equals(Tag.NULL);
    }

    boolean isText() {
        return node instanceof ScalarNode;
    }

    String text() {
        if (!(node instanceof ScalarNode scalar) || isNull()) {
            throw error(
                    isNull() ? "the value is missing. Give one, or remove the key." : "expected a single value here.");
        }
        if (!scalar.getTag().getValue().startsWith(Tag.PREFIX)
                && !scalar.getTag().equals(Tag.ENV_TAG)) {
            throw error("YAML takes a value that starts with ! for a tag. Put quotes around it.");
        }
        return REFERENCE.matcher(scalar.getValue()).replaceAll(found -> Matcher.quoteReplacement(expand(found)));
    }

    private String expand(MatchResult found) {
        if (found.group(1) != null) {
            return found.group(1);
        }
        String value = source.environment().get(found.group(2));
        if (value != null && !value.isEmpty()) {
            return value;
        }
        if (found.group(3) == null) {
            throw error("the environment variable " + found.group(2) + " is not set. Set it, or write the value here.");
        }
        return found.group(3);
    }

    boolean flag() {
        return switch (text().strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw error("expected true or false.");
        };
    }

    /** One of {@code choices}, in any letter case and with either kind of dash. */
    <T> T oneOf(Collection<T> choices, Function<T, String> nameOf) {
        String given = text().strip();
        return choices.stream()
                .filter(choice -> Spelling.isSame(nameOf.apply(choice), given))
                .findFirst()
                .orElseThrow(() -> error("'" + given + "' is not known. "
                        + Spelling.suggest(given, choices.stream().map(nameOf).toList())));
    }

    <E extends Enum<E>> E oneOf(List<E> choices) {
        return oneOf(choices, choice -> choice.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    /** A list, or a single value standing for a list of one. */
    List<Value> items() {
        if (node instanceof MappingNode) {
            throw error("expected a list here, such as [a, b].");
        }
        return node instanceof SequenceNode list
                ? list.getValue().stream()
                        .map(item -> new Value(source, path, item, item))
                        .toList()
                : List.of(this);
    }

    /** A mapping whose keys are the user's own names. */
    Map<String, Value> entries() {
        Map<String, Value> entries = new LinkedHashMap<>();
        if (isNull()) {
            return entries;
        }
        if (!(node instanceof MappingNode mapping)) {
            throw error("expected keys here, each on its own line as 'name: value'.");
        }
        for (NodeTuple tuple : mapping.getValue()) {
            if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
                throw error("a key must be plain text.");
            }
            Value value =
                    new Value(source, (path.isEmpty() ? "" : path + ".") + key.getValue(), tuple.getValueNode(), key);
            if (entries.put(key.getValue(), value) != null) {
                throw value.error("this key appears twice. Remove one.");
            }
        }
        return entries;
    }

    Map<String, Object> jsonObject() {
        return jsonObject(0);
    }

    private Map<String, Object> jsonObject(int depth) {
        Map<String, Object> object = new LinkedHashMap<>();
        entries().forEach((name, value) -> object.put(name, value.json(depth + 1)));
        return Collections.unmodifiableMap(object);
    }

    private Object json(int depth) {
        if (depth > MAX_DEPTH) {
            throw error("it is nested more than " + MAX_DEPTH + " deep.");
        }
        if (node instanceof MappingNode) {
            return jsonObject(depth);
        }
        if (node instanceof SequenceNode) {
            return items().stream().map(item -> item.json(depth + 1)).toList();
        }
        if (node.getTag().equals(Tag.BOOL)) {
            return flag();
        }
        // Only what JSON would write the same way, so that 007 and +4412345 stay the text they were meant as.
        boolean number = node.getTag().equals(Tag.INT) || node.getTag().equals(Tag.FLOAT);
        return number && text().matches("-?(0|[1-9]\\d*)(\\.\\d+)?") ? new BigDecimal(text()) : text();
    }
}
