package dev.jeton.gateway.config.yaml;

import dev.jeton.gateway.config.text.Lookalikes;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.ScalarNode;

/**
 * One reading of a configuration: its text, the environment and the files that its references are filled from, and the
 * warnings found on the way. One thread uses it.
 */
public final class Source {
    private static final int MAX_WARNINGS = 100;
    private static final String NO_FILE = "";

    private final String name;
    private final String text;
    private final Map<String, String> environment;
    private final @Nullable ValueFiles files;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final IdentityHashMap<ScalarNode, Expansion> expansions = new IdentityHashMap<>();
    private @Nullable PastedLines pasted;
    private long budget;

    /** A text that is no file of the operator's, and so may read none. */
    public Source(String name, String text, Map<String, String> environment) {
        this(name, text, environment, null);
    }

    public Source(String name, String text, Map<String, String> environment, @Nullable ValueFiles files) {
        this.name = name;
        this.text = text;
        this.environment = environment;
        this.files = files;
        this.budget = (32L << 20) + 256L * text.length();
    }

    public static Source of(Path file) {
        return new Source(file.toString(), TextFile.read(file), System.getenv(), new ValueFiles(file));
    }

    /** A JSON object that a caller has sent. It has no lines for an error to name, and <code>${…}</code> is only text in it. */
    public static Value ofJson(Map<String, ?> object) {
        Node root = JsonNodes.of(object);
        return new Value(new Source(NO_FILE, "", Map.of()), "", root, root);
    }

    boolean isJson() {
        return name.equals(NO_FILE);
    }

    String name() {
        return name;
    }

    Map<String, String> environment() {
        return environment;
    }

    Optional<ValueFiles> files() {
        return Optional.ofNullable(files);
    }

    Optional<Expansion> expansionMade(ScalarNode scalar) {
        return Optional.ofNullable(expansions.get(scalar));
    }

    void remember(ScalarNode scalar, Expansion expansion) {
        expansions.put(scalar, expansion);
    }

    PastedLines pasted() {
        if (pasted == null) {
            pasted = new PastedLines(text);
        }
        return pasted;
    }

    /**
     * Counts characters read against a multiple of the text's size. Aliases can make a few lines stand for gigabytes.
     */
    void spend(long characters, Function<String, Problem> error) {
        budget -= characters;
        if (budget < 0) {
            throw error.apply("aliases or references make the configuration too large. Repeat less with them.");
        }
    }

    void warn(String warning) {
        if (warnings.size() <= MAX_WARNINGS) {
            warnings.add(warning);
        }
    }

    /** The warnings about its values, followed by {@code others}. */
    public List<String> warningsAnd(List<String> others) {
        List<String> all = new ArrayList<>(warnings.stream().limit(MAX_WARNINGS).toList());
        if (warnings.size() > MAX_WARNINGS) {
            all.add(name + ": there are more warnings than these " + MAX_WARNINGS + ".");
        }
        all.addAll(others);
        return all;
    }

    public Value root() {
        try {
            Node root = BoundedComposer.compose(text)
                    .orElseThrow(() -> new Problem(name + ": the file is empty. It needs at least 'realms'."));
            return new Value(this, "", root, root);
        } catch (MarkedYamlEngineException e) {
            throw invalid(e);
        } catch (ReaderException e) {
            String before = text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())));
            throw new Problem(
                    name + ":" + (1 + before.chars().filter(c -> c == '\n').count()) + ": YAML does not allow "
                            + Lookalikes.name(e.getCodePoint()) + ". Remove it.",
                    e);
        } catch (YamlEngineException e) {
            throw new Problem(name + ": this is not valid YAML (" + e.getMessage() + ").", e);
        } catch (StackOverflowError e) {
            throw new Problem(name + ": it is nested too deeply.", e);
        }
    }

    static int lineOf(Optional<Mark> mark) {
        return mark.map(at -> at.getLine() + 1).orElse(1);
    }

    // Not its own message, which quotes the line, secrets and all.
    private Problem invalid(MarkedYamlEngineException e) {
        int line = lineOf(e.getProblemMark());
        String advice = "Indent with spaces, and put quotes around a value that holds any of :#{}[],&*!|>%@.";
        return new Problem(name + ":" + line + ": this is not valid YAML (" + Lookalikes.reveal(problemOf(e)) + "). "
                + advice + pasted().explain(line, line).map(hint -> " " + hint).orElse(""));
    }

    // An unquoted secret that starts with * or ! is read as an alias or a tag, and would be named.
    private static String problemOf(MarkedYamlEngineException e) {
        return e.getProblem().replaceFirst("(undefined (?:alias|tag handle)).*", "$1");
    }
}
