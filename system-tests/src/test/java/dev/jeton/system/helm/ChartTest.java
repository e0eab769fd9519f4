package dev.jeton.system.helm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jeton.schemas.Topics;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.interop.Scripts;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Composition;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Processes;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Helm chart, as far as it can be tried without a cluster. */
@Tag("interop")
@Isolated
class ChartTest {
    private static final String CONFIG = """
            publicUrl: https://auth.example
            realms:
              alpha:
                # Helm must leave {{ this }} and "that" alone.
                clients: {shop: {secret: "${file:/run/secrets/jeton/shop}", grantTypes: [client_credentials]}}
            """;

    @RegisterExtension
    final Processes processes = new Processes();

    private final Path folder = Shared.folder("helm");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "image.repository=registry.example:5000/jeton",
                "kafka.servers=kafka:9092,tlsSecretName=tls,processor.storageClassName=fast,env.JETON_PARTITIONS=8"
            })
    void manifestsAreValidAndLockedDown(String values) {
        Chart chart = Chart.with(folder, CONFIG, values);
        assertThat(chart.helm(0, "lint", "--strict")).contains("0 chart(s) failed");
        Map<String, JsonNode> manifests = chart.render();

        Path file = Product.write(
                folder.resolve("manifests.json"), manifests.values().toString());
        new Scripts(new Node(folder, Map.of(), List.of()), Map.of("MANIFESTS", file.toString()))
                .assertNodeSuitePasses("manifests.test.js");
    }

    @Test
    void configurationMustHaveAPublicUrl() {
        assertThat(Chart.with(folder, "# publicUrl: none\nrealms: {alpha: {}}").helm(1, "template"))
                .contains("sets publicUrl");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kafka.server=kafka:9092                             | server
            image.pullSecrets={registry}                        | pullSecrets
            image.repository=registry.example:5000/jeton:1.1.0  | repository
            processor.storage=20GB                              | storage
            env.JETON_PORT=9000                                 | sets JETON_PORT itself
            kafka.servers=kafka:9092,env.JETON_JSON_EVENTS=true | processor.env
            """)
    void wrongValueIsNamed(String values, String complaint) {
        assertThat(Chart.with(folder, CONFIG, values).helm(1, "template")).contains(complaint);
    }

    @Test
    void singleNodeKeepsItsTokensOnItsVolume() throws IOException {
        Map<String, JsonNode> manifests =
                Chart.with(folder, CONFIG, "processor.replicas=3").render();
        assertThat(manifests.get("StatefulSet/jeton-all").at("/spec/replicas").asInt())
                .isOne();
        LocalPod first = start(manifests, "StatefulSet/jeton-all").awaitProbes();
        String token = shop(first).token();

        first.close();

        assertThat(shop(start(manifests, "StatefulSet/jeton-all").awaitProbes()).isActive(token))
                .isTrue();
    }

    @Test
    void gatewayAndProcessorServeTogether() throws IOException {
        Broker kafka = processes.own(
                Broker.lone(folder.resolve("kafka"), Product.SHORT_LIVED).start());
        Map<String, JsonNode> manifests = Chart.with(
                        folder,
                        CONFIG,
                        "kafka.servers=" + kafka.address(),
                        "kafka.propertiesEntry=kafka.properties",
                        "processor.env.JETON_JSON_EVENTS=true")
                .render();
        kafka.awaitReady();
        LocalPod processor = start(manifests, "StatefulSet/jeton-processor");
        App shop = shop(start(manifests, "Deployment/jeton-gateway").awaitProbes());

        String token = shop.token();
        assertThat(shop.isActive(token)).isTrue();
        shop.revoke(token).assertOk();
        assertThat(shop.isActive(token)).isFalse();
        assertThat(Answer.get(processor.awaitProbes().url("internal") + "/metrics")
                        .body())
                .contains("jeton_partitions_serving 4");
        await().until(() -> Kafka.at(kafka.address()).read(Topics.JSON_EVENTS).size() == 2);
    }

    private LocalPod start(Map<String, JsonNode> manifests, String workload) throws IOException {
        Map<String, Map<String, String>> sources = Map.of(
                "configMap/jeton",
                        Map.of(
                                "jeton.yaml",
                                manifests
                                        .get("ConfigMap/jeton")
                                        .at("/data/jeton.yaml")
                                        .asText()),
                "secret/jeton",
                        Map.of(
                                "master-key",
                                Composition.MASTER_KEY + "\n",
                                "shop",
                                Realms.SECRET,
                                "kafka.properties",
                                "security.protocol=PLAINTEXT"));
        return processes.own(new LocalPod(manifests.get(workload), sources, folder.resolve(workload)));
    }

    private static App shop(LocalPod pod) {
        return new App(pod.url("public") + "/oauth2/realms/root/realms/alpha", "shop", Realms.SECRET);
    }
}
