package dev.jeton.system.interop;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Chromium at a server whose {@code publicUrl} has a path. */
@Tag("interop")
@Isolated
class ProxiedConsoleTest {
    @Test
    void consoleWorksWhetherTheProxyKeepsOrStripsThePrefix() {
        String publicUrl = "http://127.0.0.1:" + Product.freePort() + "/sso";
        String yaml = """
                publicUrl: %s
                realms:
                  root:
                    administrators: [boss]
                    users:
                      boss: {passwordHash: "${PASSWORD_HASH}"}
                """.formatted(publicUrl);

        try (Node server = Realms.embedded(Shared.folder("proxied-console"), yaml)) {
            server.start().awaitReady();

            new Scripts(server, Map.of("JETON", server.url(), "PUBLIC_URL", publicUrl))
                    .assertNodeSuitePasses("proxied-console.test.js");
        }
    }
}
