package dev.jeton.system.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Node;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification.Invalid;
import dev.jeton.verifier.Verification.Reason;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.stream.Stream;

public final class Verifiers {
    public static final Invalid REVOKED = new Invalid(Reason.REVOKED);

    private Verifiers() {}

    public static TokenVerifier.Builder of(String issuer) {
        return TokenVerifier.builder(URI.create(issuer), "api", Realms.SECRET).anyAudience();
    }

    public static TokenVerifier ready(TokenVerifier.Builder builder) throws IOException {
        TokenVerifier verifier = builder.build();
        verifier.awaitReady(Duration.ofSeconds(30));
        return verifier;
    }

    public static void awaitRevoked(TokenVerifier verifier, String token) {
        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(() -> assertThat(verifier.verify(token)).isEqualTo(REVOKED));
    }

    /** Runs {@code jeton keys} on a node's data folder, and returns what it printed. */
    public static String keys(Node node, int status, String... arguments) {
        return Cli.on(
                node,
                status,
                Stream.concat(Stream.of("keys"), Stream.of(arguments)).toArray(String[]::new));
    }
}
