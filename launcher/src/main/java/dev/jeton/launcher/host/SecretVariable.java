package dev.jeton.launcher.host;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.ValueFile;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * A secret from the environment: in the variable {@code NAME}, or in the file that {@code NAME_FILE} names.
 *
 * @param origin where it came from, for a message
 */
public record SecretVariable(String text, String origin) {
    public static Optional<SecretVariable> read(String name) {
        return read(name, System.getenv());
    }

    static Optional<SecretVariable> read(String name, Map<String, String> environment) {
        Optional<SecretVariable> direct = Optional.ofNullable(environment.get(name))
                .filter(text -> !text.isBlank())
                .map(text -> new SecretVariable(ValueFile.withoutLineEnd(text), name));
        Optional<SecretVariable> mounted = Optional.ofNullable(environment.get(name + "_FILE"))
                .filter(path -> !path.isBlank())
                .map(path -> fromFile(name + "_FILE", path.strip()));
        // An entry script may well have copied the one into the other.
        if (direct.isPresent() && mounted.isPresent() && !direct.get().text.equals(mounted.get().text)) {
            throw new Problem(name + " and " + name + "_FILE give different values; set only one of them.");
        }
        return direct.or(() -> mounted);
    }

    private static SecretVariable fromFile(String variable, String path) {
        try {
            return new SecretVariable(ValueFile.read(Path.of(path)), "The content of " + path + " (" + variable + ")");
        } catch (InvalidPathException e) {
            throw new Problem(variable + " is not a path (" + e.getReason() + ").", e);
        } catch (Problem e) {
            // A value that is no path may be the secret itself, put into the wrong variable.
            boolean surelyPath = path.matches("(?s)\\.{0,2}/.*") && !path.endsWith("=");
            String why = String.valueOf(e.getMessage());
            throw new Problem(
                    variable + ": "
                            + (surelyPath ? why : why.replace(Path.of(path).toString(), "the file that it names")),
                    e);
        }
    }

    @Override
    public String toString() {
        return origin;
    }
}
