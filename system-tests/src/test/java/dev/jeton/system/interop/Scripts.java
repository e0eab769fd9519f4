package dev.jeton.system.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs the tests that are written in JavaScript and Python against one server. */
public final class Scripts {
    static final Path NODE = Product.CHECKOUT.resolve("system-tests/src/test/node");
    static final Path PYTHON = Product.CHECKOUT.resolve("system-tests/src/test/python");

    /** The interpreter that sees Debian's packages, whichever is first on the path. */
    static final String DEBIAN_PYTHON = "/usr/bin/python3";

    private final Map<String, String> environment;

    /** The scripts get {@code variables}, beside the server's address and the tests' credentials. */
    public Scripts(Node server, Map<String, String> variables) {
        environment = new HashMap<>(variables);
        environment.put("REALMS", server.realmUrl("").replaceFirst("/$", ""));
        environment.put("SECRET", Realms.SECRET);
        environment.put("PASSWORD", URLEncoder.encode(Realms.PASSWORD, UTF_8).replace("+", "%20"));
        environment.put(
                "SCREENSHOTS", Path.of("target", "screenshots").toAbsolutePath().toString());
    }

    public void assertNodeSuitePasses(String file) {
        assertNodePackagesInstalled();
        String path = NODE.resolve(file).toString();
        assertThat(run(file, environment, "node", "--test", "--test-reporter=tap", path))
                .containsPattern("# pass [1-9]");
    }

    public void assertPythonSuitePasses(String file) {
        String folder = PYTHON.toString();
        assertThat(run(file, environment, DEBIAN_PYTHON, "-B", "-m", "unittest", "discover", "-s", folder, "-p", file))
                .containsPattern("Ran [1-9]");
    }

    static void assertNodePackagesInstalled() {
        assertThat(NODE.resolve("node_modules"))
                .as("the packages, which 'npm --prefix %s ci' installs", NODE)
                .isDirectory();
    }

    /** Asserts that the command succeeds, and returns its output, which also stays in the run folder {@code name}. */
    static String run(String name, Map<String, String> environment, String... command) {
        try (Child child = new Child(List.of(command), environment, Shared.folder(name))) {
            assertThat(child.awaitExit()).as(child.output()).isZero();
            return child.output();
        }
    }
}
