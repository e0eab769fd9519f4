package dev.jeton.system.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Other people's software against Jeton. It needs Node.js and Chromium, so only {@code -Pinterop} runs it. */
@Tag("interop")
class InteropTest {
    private static final Path SCRIPTS = Product.CHECKOUT.resolve("system-tests/src/test/node");

    @BeforeAll
    static void lint() {
        assertThat(SCRIPTS.resolve("node_modules"))
                .as("the packages, which 'npm --prefix %s ci' installs", SCRIPTS)
                .isDirectory();
        run(Map.of(), "npm", "--prefix", SCRIPTS.toString(), "run", "lint");
        // ESLint sees only what is under its working folder.
        Path console = Product.CHECKOUT.resolve("gateway/src/main/resources/dev/jeton/gateway/console");
        run(
                Map.of(),
                "sh",
                "-c",
                "cd \"$0\" && \"$1/node_modules/.bin/eslint\" -c \"$1/eslint.config.js\" *.js",
                console.toString(),
                SCRIPTS.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"sign-in.test.js", "console.test.js"})
    void nodeSuitePasses(String suite) {
        Map<String, String> environment = Map.of(
                "REALMS", Shared.server().realmUrl("").replaceFirst("/$", ""),
                "SECRET", Realms.SECRET,
                "PASSWORD", URLEncoder.encode(Realms.PASSWORD, UTF_8).replace("+", "%20"),
                "UPSTREAM", Realms.UPSTREAM,
                "SCREENSHOTS", Path.of("target", "screenshots").toAbsolutePath().toString());

        assertThat(run(
                        environment,
                        "node",
                        "--test",
                        "--test-reporter=tap",
                        SCRIPTS.resolve(suite).toString()))
                .containsPattern("# pass [1-9]");
    }

    private static String run(Map<String, String> environment, String... command) {
        try (Child child = new Child(List.of(command), environment, Shared.folder("node"))) {
            assertThat(child.awaitExit()).as(child.output()).isZero();
            return child.output();
        }
    }
}
