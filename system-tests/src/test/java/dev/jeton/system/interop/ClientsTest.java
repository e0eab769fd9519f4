package dev.jeton.system.interop;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Unmodified client libraries and Chromium, as apps on another origin. The clients must list that origin, so the suites
 * take turns at one port, and the server is their own.
 */
@Tag("interop")
@Isolated
class ClientsTest {
    private static Node server;
    private static Scripts scripts;

    @BeforeAll
    static void start() throws IOException {
        String appPort = "" + Product.freePort();
        String yaml = Files.readString(Product.CHECKOUT.resolve("system-tests/src/test/resources/clients.yaml"));
        server = Realms.embedded(Shared.folder("clients"), yaml.replace("${APP_PORT}", appPort));
        server.start().awaitReady();
        scripts = new Scripts(server, Map.of("APP_PORT", appPort));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "apache.test.js",
                "forgerock-javascript-sdk.test.js",
                "forgerock-oidc-client.test.js",
                "navigation.test.js",
                "origins.test.js",
                "swagger-ui.test.js"
            })
    void nodeSuitePasses(String suite) {
        scripts.assertNodeSuitePasses(suite);
    }

    @Test
    void authlibSuitePasses() {
        scripts.assertPythonSuitePasses("test_authlib.py");
    }
}
