package dev.jeton.system.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.harness.Release;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the tests need to run release one. */
public final class ReleaseOne {
    private ReleaseOne() {}

    /** A realm for each {@link Form}, and {@code root}, with only the keys that release one knows. */
    public static String yaml() {
        try (InputStream in = ReleaseOne.class.getResourceAsStream("/release-one.yaml")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Release one's verifier, run as its {@code sidecar} command. */
    public record Sidecar(Child process, App api) implements AutoCloseable {
        /** Returns once it has the issuer's keys and revocations. */
        public static Sidecar following(String issuer, Path folder) {
            int port = Product.freePort();
            Map<String, String> environment = new HashMap<>(Product.SHORT_LIVED);
            environment.put("JETON_CLIENT_SECRET", Realms.SECRET);
            Child process = Release.ONE.run(
                    folder,
                    environment,
                    List.of("sidecar", "--issuer", issuer, "--client-id", "api", "--port", "" + port));
            process.awaitOutput("is ready");
            return new Sidecar(process, new App("http://127.0.0.1:" + port, "anyone", "anything"));
        }

        /** Waits for that verdict. Until then it may give the other one, or none. */
        public void awaitActive(String token, boolean active) {
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(api.isActive(token)).isEqualTo(active));
        }

        @Override
        public void close() {
            process.close();
        }
    }
}
