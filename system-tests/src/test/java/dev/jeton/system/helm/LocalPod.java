package dev.jeton.system.helm;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A rendered pod as a local process, with its arguments, variables, volumes and probes. Each mount is a folder, each port a free one, and each
 * address loopback.
 */
final class LocalPod implements AutoCloseable {
    private final JsonNode container;
    private final Map<String, Integer> ports = new HashMap<>();
    private final Child process;

    /** {@code sources} are the files of each ConfigMap and Secret, under names such as {@code secret/jeton}. */
    LocalPod(JsonNode workload, Map<String, Map<String, String>> sources, Path root) throws IOException {
        container = workload.at("/spec/template/spec/containers/0");
        Map<String, String> localised = new HashMap<>(Map.of("0.0.0.0", "127.0.0.1", "status.podIP", "127.0.0.1"));
        for (JsonNode port : container.get("ports")) {
            ports.put(port.get("name").asText(), Product.freePort());
            localised.put(
                    port.get("containerPort").asText(),
                    "" + ports.get(port.get("name").asText()));
        }
        for (JsonNode mount : container.get("volumeMounts")) {
            Path folder = Files.createDirectories(
                    Path.of(root + mount.get("mountPath").asText()));
            filesOf(mount.get("name"), workload, sources)
                    .forEach((name, text) ->
                            Product.write(folder.resolve(name), text.replace("${file:/", "${file:" + root + "/")));
        }
        Map<String, String> environment = new HashMap<>(Product.SHORT_LIVED);
        environment.merge("JETON_JAVA_OPTS", " -Djava.io.tmpdir=" + root.resolve("tmp"), String::concat);
        for (JsonNode variable : container.get("env")) {
            String value = variable.path("value")
                    .asText(variable.at("/valueFrom/fieldRef/fieldPath").asText());
            environment.put(
                    variable.get("name").asText(),
                    value.startsWith("/") ? root + value : localised.getOrDefault(value, value));
        }
        process = Product.run(
                root,
                environment,
                container.get("args").valueStream().map(JsonNode::asText).toList());
    }

    private static Map<String, String> filesOf(
            JsonNode name, JsonNode workload, Map<String, Map<String, String>> sources) {
        JsonNode volume = Stream.concat(
                        workload.at("/spec/template/spec/volumes").valueStream(),
                        workload.at("/spec/volumeClaimTemplates").valueStream().map(claim -> claim.get("metadata")))
                .filter(declared -> declared.get("name").equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("No volume is named " + name));
        if (volume.has("secret")) {
            return sources.get("secret/" + volume.at("/secret/secretName").asText());
        }
        return volume.has("configMap")
                ? sources.get("configMap/" + volume.at("/configMap/name").asText())
                : Map.of();
    }

    /** Returns once it is ready, and each of its probes has passed. */
    LocalPod awaitProbes() {
        process.awaitOutput("is ready");
        for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
            JsonNode get = container.get(probe).get("httpGet");
            String url = get.get("scheme").asText().toLowerCase(Locale.ROOT) + "://127.0.0.1:"
                    + ports.get(get.get("port").asText()) + get.get("path").asText();
            await().until(() -> Answer.get(url).status() == 200);
        }
        return this;
    }

    String url(String port) {
        return "http://127.0.0.1:" + ports.get(port);
    }

    @Override
    public void close() {
        process.close();
    }
}
