package dev.jeton.system.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Certificate;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Shared;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Jeton as Kubernetes runs it: with files behind a {@code ..data} link. */
@OwnServers
class MountedFilesTest {
    private static final String FIRST = "the-first-secret-of-the-app";
    private static final String SECOND = "the-second-secret-of-the-app";

    private final Path folder = Shared.folder("mounted");
    private final Path volume = folder.resolve("volume");

    @Test
    void secretFileThatChangesBreaksOrVanishesEndsNoToken() throws Exception {
        Product.write(volume.resolve("..1/secret"), FIRST + "\n");
        mount("..1", "secret");
        Path config = Product.write(folder.resolve("jeton.yaml"), """
                realms:
                  alpha:
                    clients:
                      app:
                        secret: ${file:volume/secret}
                        grantTypes: [client_credentials]
                        scopes: [jeton-revocations]
                """);
        Path masterKey = Product.write(folder.resolve("master"), MasterKey.generateBase64() + "\n");
        try (Node node = start(Map.of("JETON_MASTER_KEY_FILE", "" + masterKey), "--config", "" + config)) {
            String token = new App(node.realmUrl("alpha"), "app", FIRST).token();

            Files.delete(volume.resolve("..1/secret"));
            node.process().awaitOutput("previous configuration stays in force.*jeton.yaml:5:.*does not exist");
            assertThat(new App(node.realmUrl("alpha"), "app", FIRST).isActive(token))
                    .isTrue();

            Product.write(volume.resolve("..1/secret"), SECOND.substring(0, 7));
            node.process().awaitOutput("(?s)shorter than 16.*new configuration is in force");
            Product.write(volume.resolve("..2/secret"), SECOND + "\n");
            mount("..2");
            node.process().awaitOutput("(?s)new configuration is in force.*new configuration is in force");

            assertThat(new App(node.realmUrl("alpha"), "app", SECOND).isActive(token))
                    .isTrue();
            assertThat(node.dataDir().resolve("master.key")).doesNotExist();
            assertThat(node.process().output()).doesNotContain(FIRST, SECOND.substring(0, 7));
            assertSidecarStarts(node);
        }
    }

    @Test
    void renewedCertificateIsServedWithoutARestart() throws Exception {
        Certificate first = Certificate.create(volume.resolve("..1"));
        Certificate second = Certificate.create(volume.resolve("..2"));
        mount("..1", "certificate.pem", "key.pem");
        try (Node node = start(Map.of(), "--tls-cert", volume + "/certificate.pem", "--tls-key", volume + "/key.pem")) {
            assertThat(statusTrusting(first, node)).isEqualTo(200);

            mount("..2");
            node.process().awaitOutput("The new TLS certificate is in use");

            assertThat(statusTrusting(second, node)).isEqualTo(200);
        }
    }

    @Test
    void jetonAlonePrintsTheCommandsAndAPastedFlagIsNamedInAnyLocale() {
        try (Child alone = Product.run(folder, Map.of(), List.of());
                Child pasted = new Child(
                        List.of(
                                "sh",
                                "-c",
                                "exec \"$0\" serve \"$(printf '\\342\\200\\223port')\" 0",
                                "" + Product.COMMAND),
                        Map.of("LC_ALL", "C"),
                        folder)) {
            assertThat(alone.awaitExit()).isZero();
            assertThat(alone.output()).contains("serve", "check-config");
            assertThat(pasted.awaitExit()).isEqualTo(2);
            assertThat(pasted.output()).contains("U+2013 EN DASH");
        }
    }

    private void assertSidecarStarts(Node node) {
        try (Child sidecar = Product.run(
                folder,
                Map.of("JETON_CLIENT_SECRET_FILE", volume + "/secret"),
                List.of("sidecar", "--issuer", node.realmUrl("alpha"), "--client-id", "app", "--port", "0"))) {
            sidecar.awaitOutput("The sidecar is ready");
        }
    }

    private Node start(Map<String, String> variables, String... flags) {
        return new Node(folder, Product.shortLived(variables), List.of(flags))
                .start()
                .awaitReady();
    }

    private void mount(String version, String... newNames) throws Exception {
        Files.move(
                Files.createSymbolicLink(volume.resolve("..tmp"), Path.of(version)),
                volume.resolve("..data"),
                StandardCopyOption.ATOMIC_MOVE);
        for (String name : newNames) {
            Files.createSymbolicLink(volume.resolve(name), Path.of("..data", name));
        }
    }

    private static int statusTrusting(Certificate certificate, Node node) throws Exception {
        URI ready = URI.create("https://127.0.0.1:" + node.port() + "/health/ready");
        return HttpClient.newBuilder()
                .sslContext(certificate.trusting())
                .build()
                .send(HttpRequest.newBuilder(ready).build(), BodyHandlers.discarding())
                .statusCode();
    }
}
