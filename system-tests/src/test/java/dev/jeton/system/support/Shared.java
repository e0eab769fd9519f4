package dev.jeton.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.awaitility.Awaitility;
import org.testcontainers.kafka.KafkaContainer;

/** The one server that most tests use. It starts when first wanted, and ends with the test run. */
public final class Shared {
    private static final String BROKER = System.getProperty("broker", "embedded");

    private static Node server;
    private static Kafka kafka;

    static {
        // Longer than Awaitility's own 10 s, since another class may be starting servers meanwhile.
        Awaitility.setDefaultTimeout(Duration.ofSeconds(30));
    }

    private Shared() {}

    public static synchronized Node server() {
        if (server == null) {
            String algorithms = Realms.ALGORITHMS.stream()
                    .map(name ->
                            "  %s: {tokenStorage: client-side, signingAlgorithm: %s, idTokenAlgorithm: ES256, clients: {app: *app}}\n"
                                    .formatted(name, name))
                    .collect(Collectors.joining());
            String yaml = Realms.yaml() + algorithms + Realms.resource("/strangers.yaml");
            Optional<String> address = startBroker();
            server = address.map(
                            servers -> Realms.node(folder("shared"), yaml, "--kafka", servers, "--partitions", "1"))
                    .orElseGet(() -> Realms.embedded(folder("shared"), yaml))
                    .start()
                    .awaitReady();
            kafka = address.map(Kafka::at).orElseGet(() -> Kafka.of(server));
        }
        return server;
    }

    public static synchronized Kafka kafka() {
        server();
        return kafka;
    }

    public static boolean isEmbedded() {
        return BROKER.equals("embedded");
    }

    private static Optional<String> startBroker() {
        return switch (BROKER) {
            case "embedded" -> Optional.empty();
            case "standalone" ->
                Optional.of(Broker.lone(folder("shared-broker"), Product.SHORT_LIVED)
                        .start()
                        .awaitReady()
                        .address());
            case "testcontainers" -> {
                KafkaContainer container = new KafkaContainer("apache/kafka:4.4.0");
                container.start();
                yield Optional.of(container.getBootstrapServers());
            }
            default -> throw new IllegalArgumentException("-Dbroker must be embedded, standalone or testcontainers");
        };
    }

    public static App app(Form form, String client) {
        return new App(server(), form.realm(), client);
    }

    /** An empty folder under {@code target}, which stays for a look after a failure. */
    public static Path folder(String name) {
        Path folder = Path.of("target", "runs", name).toAbsolutePath();
        Product.delete(folder);
        return folder;
    }

    /** Asserts the answer that the caller gets, and the exact reason that only the operator does. */
    public static void assertRefused(Supplier<Answer> call, int status, String error, String reason) {
        String label = "reason=\"" + reason + "\"";
        double before = server().metric("jeton_refusals_total", label);

        call.get().assertError(status, error);

        assertThat(server().metric("jeton_refusals_total", label))
                .as("refusals with %s", label)
                .isEqualTo(before + 1);
    }
}
