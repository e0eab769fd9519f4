package dev.jeton.system.helm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The Helm chart with some values. {@code helm} comes from the PATH. */
record Chart(Path folder, List<String> flags) {
    private static final Path SOURCE = Product.CHECKOUT.resolve("deploy/helm");

    /** {@code values} are as for {@code --set}. */
    static Chart with(Path folder, String config, String... values) {
        Stream<String> file = Stream.of("--set-file", "config=" + Product.write(folder.resolve("jeton.yaml"), config));
        return new Chart(
                folder,
                Stream.concat(file, Stream.of(values).flatMap(value -> Stream.of("--set", value)))
                        .toList());
    }

    /** Runs {@code helm}, and returns what it has printed. */
    String helm(int status, String... command) {
        List<String> words = new ArrayList<>(List.of("helm"));
        words.addAll(List.of(command));
        words.add(SOURCE.toString());
        words.addAll(flags);
        try (Child helm = new Child(
                words, Map.of("KUBECONFIG", folder.resolve("no-cluster").toString()), folder)) {
            assertThat(helm.awaitExit()).as(helm.output()).isEqualTo(status);
            return helm.output();
        }
    }

    /** The manifests of a release named {@code jeton}, by kind and name, as in {@code Service/jeton}. */
    Map<String, JsonNode> render() {
        Map<String, JsonNode> manifests = new TreeMap<>();
        for (Object yaml : new Load(LoadSettings.builder().build()).loadAllFromString(helm(0, "template", "jeton"))) {
            JsonNode manifest = new ObjectMapper().valueToTree(yaml);
            manifests.put(
                    manifest.get("kind").asText() + "/"
                            + manifest.at("/metadata/name").asText(),
                    manifest);
        }
        return manifests;
    }
}
