package dev.jeton.launcher.config;

import dev.jeton.launcher.host.Problem;
import dev.jeton.launcher.host.TextFile;
import java.nio.file.Path;
import java.util.Map;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** A configuration's text, with the environment that its {@code ${NAME}} references are filled from. */
record Source(String name, String text, Map<String, String> environment) {
    static final String VARIABLE = "\\$\\{([A-Za-z_]\\w*)(?::-([^}\\n]*))?}";

    static Source of(Path file) {
        return new Source(file.toString(), TextFile.read(file), System.getenv());
    }

    Value root() {
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new CoreSchema())
                .setCodePointLimit(Integer.MAX_VALUE)
                .build();
        try {
            Node root = new Compose(settings)
                    .composeString(text)
                    .orElseThrow(() -> new Problem(name + ": the file is empty. It needs at least 'realms'."));
            return new Value(this, "", root, root);
        } catch (MarkedYamlEngineException e) {
            // Not its own message, which quotes the line, secrets and all.
            int line = e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(1);
            throw new Problem(name + ":" + line + ": this is not valid YAML (" + problemOf(e)
                    + "). Indent with spaces, " + "and put quotes around a value that holds any of :#{}[],&*!|>%@.");
        } catch (YamlEngineException e) {
            throw new Problem(name + ": this is not valid YAML (" + e.getMessage() + ").", e);
        } catch (StackOverflowError e) {
            throw new Problem(name + ": it is nested too deeply.", e);
        }
    }

    // An unquoted secret that starts with * or ! is read as an alias or a tag, and would be named.
    private static String problemOf(MarkedYamlEngineException e) {
        return e.getProblem().replaceFirst("(undefined (?:alias|tag handle)).*", "$1");
    }
}
