package dev.jeton.system.interop;

import dev.jeton.system.harness.Product;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The linters of the code that is not Java. */
@Tag("interop")
class LintTest {
    @ParameterizedTest
    @ValueSource(strings = {"system-tests/src/test/node", "gateway/src/main/resources/dev/jeton/gateway/admin/console"})
    void eslintPasses(String folder) {
        Scripts.assertNodePackagesInstalled();
        assertPassesIn(
                Product.CHECKOUT.resolve(folder),
                "\"$1/node_modules/.bin/eslint\" -c \"$1/eslint.config.js\" .",
                Scripts.NODE.toString());
    }

    @Test
    void flake8Passes() {
        assertPassesIn(Scripts.PYTHON, "\"$1\" -m flake8", Scripts.DEBIAN_PYTHON);
    }

    // A linter sees only what is under its working folder.
    private static void assertPassesIn(Path folder, String command, String argument) {
        Scripts.run("lint", Map.of(), "sh", "-c", "cd \"$0\" && " + command, folder.toString(), argument);
    }
}
