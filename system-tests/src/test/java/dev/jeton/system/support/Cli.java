package dev.jeton.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Operators' commands. */
public final class Cli {
    private Cli() {}

    /** Runs one on a node's data folder, and returns what it printed. */
    public static String on(Node node, int status, String... arguments) {
        return run(
                node.folder(),
                Map.of(),
                status,
                Stream.concat(
                                Stream.of(arguments),
                                Stream.of("--data-dir", node.dataDir().toString()))
                        .toArray(String[]::new));
    }

    /** Runs one with the master key that the tests' clusters share. */
    public static String withMasterKey(Path folder, int status, String... arguments) {
        return run(folder, Map.of("JETON_MASTER_KEY", Composition.MASTER_KEY), status, arguments);
    }

    public static List<Map<String, Object>> jsonLines(String output) {
        return output.lines()
                .map(line -> {
                    try {
                        return JSONObjectUtils.parse(line);
                    } catch (ParseException e) {
                        throw new AssertionError("Not JSON: " + line, e);
                    }
                })
                .toList();
    }

    private static String run(Path folder, Map<String, String> environment, int status, String... arguments) {
        try (Child command =
                Product.run(folder.resolve("commands"), Product.shortLived(environment), List.of(arguments))) {
            assertThat(command.awaitExit()).as(command.output()).isEqualTo(status);
            return command.output();
        }
    }
}
