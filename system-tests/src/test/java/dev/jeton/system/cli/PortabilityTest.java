package dev.jeton.system.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The native epoll and cryptography that Jeton ships are for Linux on x86-64 alone. */
@OwnServers
class PortabilityTest {
    @Test
    void servesWithoutEither() {
        Path folder = Shared.folder("portable");
        Path config = Product.write(folder.resolve("jeton.yaml"), Realms.yaml());
        Map<String, String> environment = Realms.environment();
        environment.merge(
                "JETON_JAVA_OPTS", " -Dio.netty.transport.noNative=true -Djeton.nativeCrypto=false", String::concat);

        try (Node node = new Node(folder, environment, List.of("--config", config.toString()))) {
            App app = new App(node.start().awaitReady(), "signed", "app");
            String token = app.token();
            assertThat(app.isActive(token)).isTrue();

            app.revoke(token);
            assertThat(app.isActive(token)).isFalse();
        }
    }
}
