package dev.jeton.gateway.config.yaml;

import dev.jeton.gateway.config.text.Lookalikes;
import dev.jeton.gateway.config.text.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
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
public record Value(Source source, String path, Node node, Node anchor) {
    private static final int MAX_DEPTH = 16;
    // Parsing a number takes time that grows with the square of its length.
    private static final int MAX_DIGITS = 1_000;
    private static final int MAX_KEY_SHOWN = 255;
    /** What a key or an item counts for in {@link Source#spend}, beside its characters. */
    private static final int NODE_COST = 64;

    public Problem error(String what) {
        return Messages.error(this, what, expansions());
    }

    /** Tells the operator, and leaves the configuration valid. */
    public void warn(String what) {
        source.warn(Messages.warning(this, what, expansions()));
    }

    // Those of this value or of its items, as far as they can be made.
    private List<Expansion> expansions() {
        List<Expansion> made = new ArrayList<>();
        for (Node part : node instanceof SequenceNode list ? list.getValue() : List.of(node)) {
            if (part instanceof ScalarNode scalar) {
                source.expansionMade(scalar).ifPresent(made::add);
            }
        }
        return made.stream().distinct().toList();
    }

    boolean isNull() {
        return node.getTag().equals(Tag.NULL);
    }

    public boolean isText() {
        return node instanceof ScalarNode;
    }

    public boolean isMapping() {
        return node instanceof MappingNode;
    }

    public String text() {
        return expansion().text();
    }

    /** The line end that {@link #text} has dropped from a variable, or else nothing. */
    public String droppedLineEnd() {
        return expansion().droppedLineEnd();
    }

    private Expansion expansion() {
        if (!(node instanceof ScalarNode scalar) || isNull()) {
            throw error(
                    isNull() ? "the value is missing. Give one, or remove the key." : "expected a single value here.");
        }
        if (!scalar.getTag().getValue().startsWith(Tag.PREFIX)
                && !scalar.getTag().equals(Tag.ENV_TAG)) {
            throw error("YAML takes a value that starts with ! for a tag. Put quotes around it.");
        }
        Expansion expansion = source.expansionMade(scalar).orElseGet(() -> expand(scalar));
        source.spend(expansion.text().length(), this::error);
        return expansion;
    }

    private Expansion expand(ScalarNode scalar) {
        Expansion expansion = new Expansion(scalar.getValue(), source, this::error);
        source.remember(scalar, expansion);
        warnOfStray(scalar, expansion.text(), List.of(expansion));
        return expansion;
    }

    private void warnOfStray(ScalarNode scalar, String text, List<Expansion> parts) {
        if (!source.isJson()) {
            Lookalikes.firstStray(text)
                    .ifPresent(
                            stray -> Messages.stray(this, scalar, stray, parts).ifPresent(source::warn));
        }
    }

    public boolean flag() {
        return switch (text().strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw error("expected true or false.");
        };
    }

    /** One of {@code choices}, in any letter case and with either kind of dash. */
    public <T> T oneOf(Collection<T> choices, Function<T, String> nameOf) {
        String given = text().strip();
        return choices.stream()
                .filter(choice -> Spelling.isSame(nameOf.apply(choice), given))
                .findFirst()
                .orElseThrow(() -> error("'" + given + "' is not known. "
                        + Spelling.suggest(given, choices.stream().map(nameOf).toList())));
    }

    public <E extends Enum<E>> E oneOf(List<E> choices) {
        return oneOf(choices, choice -> choice.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    /** A list, or a single value standing for a list of one. */
    public List<Value> items() {
        if (node instanceof MappingNode) {
            throw error("expected a list here, such as [a, b].");
        }
        if (!(node instanceof SequenceNode list)) {
            return List.of(this);
        }
        source.spend((long) NODE_COST * list.getValue().size(), this::error);
        return list.getValue().stream()
                .map(item -> new Value(source, path, item, item))
                .toList();
    }

    /** A mapping whose keys are the user's own names. */
    public Map<String, Value> entries() {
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
            String name = key.getValue();
            source.spend((long) NODE_COST + name.length(), this::error);
            String shown = name.length() > MAX_KEY_SHOWN ? name.substring(0, MAX_KEY_SHOWN) + "..." : name;
            Value value = new Value(source, (path.isEmpty() ? "" : path + ".") + shown, tuple.getValueNode(), key);
            value.warnOfStray(key, name, List.of());
            if (entries.put(name, value) != null) {
                throw value.error("this key appears twice. Remove one.");
            }
        }
        return entries;
    }

    public Map<String, Object> jsonObject() {
        return jsonObject(0);
    }

    /** As a plain JSON value. */
    public Object json() {
        return json(0);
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
        String text = text();
        if (!number || !text.matches("-?(0|[1-9]\\d*+)(\\.\\d++)?")) {
            return text;
        }
        if (text.length() > MAX_DIGITS) {
            throw error("a number may have " + MAX_DIGITS + " digits. Put quotes around it to make it a text.");
        }
        return new BigDecimal(text);
    }
}
