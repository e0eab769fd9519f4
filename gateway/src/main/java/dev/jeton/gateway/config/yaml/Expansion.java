package dev.jeton.gateway.config.yaml;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.ServiceLinks;
import dev.jeton.gateway.config.text.ValueFile;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A scalar with its references filled in: <code>${NAME}</code>, <code>${NAME:-default}</code> and <code>${file:PATH}
 * </code>. It takes one pass, and what a reference gives is never searched for more.
 */
final class Expansion {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([A-Za-z_]\\w*+)(}|:-)");
    private static final String FILE = "${file:";
    private static final String ESCAPE = "$${";

    private final String written;
    private final Source source;
    private final Function<String, Problem> error;
    private final Set<String> origins = new LinkedHashSet<>();
    private final String text;
    private boolean fromFile;
    private String lineEnd = "";
    private int position;
    private int endOfDefault = -1;

    Expansion(String written, Source source, Function<String, Problem> error) {
        this.written = written;
        this.source = source;
        this.error = error;
        this.text = written.contains("${") && !source.isJson() ? expand() : written;
    }

    String text() {
        return text;
    }

    /** The variables and files that it drew on, as a message names them. */
    Set<String> origins() {
        return Collections.unmodifiableSet(origins);
    }

    boolean isFromFile() {
        return fromFile;
    }

    /** The line end that was dropped from a variable at the end of the text, or else nothing. */
    String droppedLineEnd() {
        return lineEnd;
    }

    private String expand() {
        StringBuilder result = new StringBuilder();
        Matcher variable = VARIABLE.matcher(written);
        while (position < written.length()) {
            lineEnd = "";
            if (written.startsWith(ESCAPE, position)) {
                result.append("${");
                position += ESCAPE.length();
            } else if (isAtVariable(variable)) {
                result.append(variable(variable));
            } else if (written.startsWith(FILE, position) && !written.startsWith(FILE + "-", position)) {
                result.append(file(variable));
            } else {
                result.append(written.charAt(position++));
            }
        }
        return result.toString();
    }

    private boolean isAtVariable(Matcher variable) {
        if (written.charAt(position) != '$'
                || !variable.region(position, written.length()).lookingAt()) {
            return false;
        }
        if (variable.group(2).equals("}")) {
            return true;
        }
        // Kept from one call to the next, or many defaults that never end would each be searched to the line's end.
        endOfDefault = Math.max(endOfDefault, variable.end());
        while (endOfDefault < written.length() && "}\n".indexOf(written.charAt(endOfDefault)) < 0) {
            endOfDefault++;
        }
        return written.startsWith("}", endOfDefault);
    }

    private String variable(Matcher variable) {
        String name = variable.group(1);
        boolean hasDefault = variable.group(2).equals(":-");
        position = hasDefault ? endOfDefault + 1 : variable.end();
        String given = source.environment().getOrDefault(name, "");
        String value = ValueFile.withoutLineEnd(given);
        if (hasDefault && (value.isEmpty() || ServiceLinks.isLink(name, value))) {
            return written.substring(variable.end(), endOfDefault);
        }
        if (value.isEmpty()) {
            throw error.apply("the environment variable " + name + " is not set. Set it, or write the value here.");
        }
        origins.add("the variable " + name);
        lineEnd = given.substring(value.length());
        source.spend(value.length(), error);
        return value;
    }

    private String file(Matcher variable) {
        StringBuilder path = new StringBuilder();
        position += FILE.length();
        while (!written.startsWith("}", position)) {
            if (position == written.length()) {
                throw error.apply("${file: has no closing brace. Add it, or write $${file: for the text itself.");
            }
            if (isAtVariable(variable)) {
                path.append(variable(variable));
            } else {
                path.append(written.charAt(position++));
            }
        }
        position++;
        lineEnd = "";
        String content = read(path.toString().trim());
        source.spend(content.length(), error);
        return content;
    }

    private String read(String path) {
        ValueFiles files =
                source.files().orElseThrow(() -> error.apply("${file:...} works only in a configuration file."));
        if (path.isEmpty()) {
            throw error.apply("${file:} names no file. Write its path after the colon.");
        }
        try {
            Path file = files.resolve(path);
            origins.add("the file " + file);
            fromFile = true;
            return files.read(file);
        } catch (InvalidPathException e) {
            throw error.apply(path + " cannot be a path (" + e.getReason() + ").");
        } catch (Problem unreadable) {
            throw error.apply(String.valueOf(unreadable.getMessage()));
        }
    }
}
