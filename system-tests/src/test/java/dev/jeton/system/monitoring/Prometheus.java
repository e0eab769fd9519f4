package dev.jeton.system.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.Shared;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A real Prometheus on loopback, which scrapes one node every second as the job {@code jeton}. It and {@code promtool} come from the PATH. */
final class Prometheus implements AutoCloseable {
    private final String address = "127.0.0.1:" + Product.freePort();
    private final Child process;

    Prometheus(Node node) {
        Path folder = Shared.folder("prometheus");
        Product.write(folder.resolve("prometheus.yaml"), """
                scrape_configs:
                  - job_name: jeton
                    scrape_interval: 1s
                    static_configs: [{targets: ["127.0.0.1:%d"]}]
                """.formatted(node.internalPort()));
        process = new Child(
                List.of(
                        "prometheus",
                        "--config.file=prometheus.yaml",
                        "--storage.tsdb.path=data",
                        "--web.listen-address=" + address),
                Map.of(),
                folder);
        process.awaitOutput("Server is ready");
    }

    /** The series that an instant query gives. */
    List<?> query(String expression) {
        Answer answer = Answer.get("http://" + address + "/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8));
        return (List<?>) ((Map<?, ?>) answer.assertOk().json().get("data")).get("result");
    }

    static void assertPromtoolPasses(String input, String... arguments) {
        List<String> command =
                Stream.concat(Stream.of("promtool"), Stream.of(arguments)).toList();
        try (Child promtool = new Child(command, Map.of(), Shared.folder("promtool")).input(input)) {
            assertThat(promtool.awaitExit()).as(promtool.output()).isZero();
        }
    }

    @Override
    public void close() {
        process.close();
    }
}
