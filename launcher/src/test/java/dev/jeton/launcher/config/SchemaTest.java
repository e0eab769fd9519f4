package dev.jeton.launcher.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.jeton.gateway.config.Configuration;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.http.Json;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Holds the editors' JSON Schema against the reader: it puts a wrong value at each place, and compares the complaint with the schema. */
class SchemaTest {
    private static final Path FILE = Path.of("../deploy/jeton.schema.json");
    private static final String WRONG = "?????????";
    private static final Pattern CHOICES = Pattern.compile("Use one of: (.*)\\.$");

    /** How the reader complains of each kind of value that the schema defines. */
    private static final Map<String, String> COMPLAINTS = Map.of(
            "flag", "expected true or false", "duration", "is not a duration", "count", "expected a whole number");

    private static JsonNode schema;

    /**
     * A place in a configuration.
     *
     * @param forms the schemas that a value there can have, with references followed
     * @param document makes the smallest configuration that has a value there
     */
    record Place(String path, List<JsonNode> forms, UnaryOperator<Object> document) {
        Stream<JsonNode> find(String keyword) {
            return forms.stream().filter(form -> form.has(keyword)).map(form -> form.get(keyword));
        }

        @Override
        public String toString() {
            return path;
        }
    }

    @TempDir
    Path folder;

    static Stream<Place> places() throws IOException {
        schema = new ObjectMapper().readTree(FILE.toFile());
        return placesUnder("/", schema, value -> value);
    }

    @ParameterizedTest
    @MethodSource("places")
    void readerHasTheSameKeysChoicesAndKindOfValue(Place place) throws IOException {
        List<String> keys = place.find("properties")
                .flatMap(all -> all.propertyStream().map(Map.Entry::getKey))
                .toList();
        String ofKey = complaint(place, Map.of(WRONG, "x"));
        assertThat(ofKey.contains("this key is not known") ? choicesIn(ofKey) : List.<String>of())
                .as(ofKey)
                .containsExactlyInAnyOrderElementsOf(keys);

        String ofValue = complaint(place, WRONG);
        assertThat(choicesIn(ofValue))
                .as(ofValue)
                .hasSameElementsAs(place.find("enum")
                        .flatMap(JsonNode::valueStream)
                        .map(JsonNode::asText)
                        .toList());
        COMPLAINTS.forEach((kind, words) -> assertThat(ofValue.contains(words))
                .as("%s, for a %s", ofValue, kind)
                .isEqualTo(place.forms().contains(schema.at("/definitions/" + kind))));
    }

    @Test
    void validatorAcceptsEveryShippedAndTestedConfigurationAndRefusesMistakes() throws IOException {
        List<String> good = new ArrayList<>();
        for (String file : List.of(
                "deploy/jeton.yaml",
                "deploy/regions.yaml",
                "launcher/src/main/resources/dev/jeton/launcher/config/starter.yaml",
                "system-tests/src/test/resources/bank.yaml",
                "system-tests/src/test/resources/company/jeton.yaml")) {
            good.add(Files.readString(Path.of("..", file)));
        }
        try (Stream<Path> pages = Files.walk(Path.of("../docs"))) {
            for (Path page :
                    pages.filter(file -> file.toString().endsWith(".md")).toList()) {
                Pattern.compile("(?ms)^```yaml\n(.*?)^```$")
                        .matcher(Files.readString(page))
                        .results()
                        .forEach(block -> good.add(block.group(1)));
            }
        }

        assertThat(good)
                .hasSizeGreaterThan(20)
                .allSatisfy(yaml -> assertThat(violations(yaml)).as(yaml).isEmpty());
        assertThat(List.of(
                        "{}",
                        "realms: {a: {client: {}}}",
                        "realms: {a: {codeLifetime: 1h30}}",
                        "realms: {a: {clients: {b: {grantTypes: [implicit]}}}}"))
                .allSatisfy(yaml -> assertThat(violations(yaml)).as(yaml).isNotEmpty());
    }

    private static List<?> violations(String yaml) throws IOException {
        Object parsed = new Load(LoadSettings.builder()
                        .setSchema(new CoreSchema())
                        .setMaxAliasesForCollections(1_000)
                        .build())
                .loadFromString(
                        // The library would look a bare variable up.
                        yaml.replaceAll(": (\\$\\{\\S+)", ": '$1'"));
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(Files.readString(FILE))
                .validate(Json.text(parsed), InputFormat.JSON);
    }

    private String complaint(Place place, Object value) throws IOException {
        Path file = Files.writeString(
                folder.resolve("jeton.yaml"), Json.text(place.document().apply(value)));
        try {
            Configuration.read(file, URI.create("http://127.0.0.1:8080"));
            return "no complaint";
        } catch (Problem problem) {
            return problem.getMessage();
        }
    }

    private static List<String> choicesIn(String complaint) {
        return CHOICES.matcher(complaint)
                .results()
                .flatMap(found -> Stream.of(found.group(1).split(", ")))
                .toList();
    }

    private static Stream<Place> placesUnder(String path, JsonNode part, UnaryOperator<Object> document) {
        Place place = new Place(path, formsOf(part).distinct().toList(), document);
        Stream<Place> named = place.find("additionalProperties")
                .filter(JsonNode::isObject)
                .flatMap(each -> placesUnder(path + "*/", each, value -> document.apply(Map.of("en", value))));
        Stream<Place> keyed = place.forms().stream()
                .flatMap(form -> form.path("properties")
                        .propertyStream()
                        .flatMap(key -> placesUnder(
                                path + key.getKey() + "/",
                                key.getValue(),
                                value -> document.apply(withNeeded(form, key.getKey(), value)))));
        Stream<Place> listed = place.find("items")
                .filter(item -> formsOf(item).anyMatch(form -> form.has("properties")))
                .flatMap(item -> placesUnder(path + "0/", item, value -> document.apply(List.of(value))));
        return Stream.of(Stream.of(place), named, keyed, listed).flatMap(places -> places);
    }

    /** Beside the key, the object's example, and the examples of the keys that the schema demands. */
    private static Map<String, Object> withNeeded(JsonNode form, String key, Object value) {
        Map<String, Object> object = new HashMap<>();
        form.at("/examples/0")
                .propertyStream()
                .forEach(example ->
                        object.put(example.getKey(), example.getValue().asText()));
        Stream.concat(
                        form.path("required").valueStream(),
                        form.path("dependencies").path(key).valueStream())
                .forEach(needed -> object.put(
                        needed.asText(),
                        new ObjectMapper()
                                .convertValue(
                                        form.at("/properties/" + needed.asText() + "/examples/0"), Object.class)));
        object.put(key, value);
        return object;
    }

    private static Stream<JsonNode> formsOf(JsonNode part) {
        Stream<JsonNode> inner = part.has("$ref")
                ? Stream.of(schema.at(part.get("$ref").asText().substring(1)))
                : Stream.concat(
                        part.path("allOf").valueStream(), part.path("anyOf").valueStream());
        return Stream.concat(Stream.of(part), inner.flatMap(SchemaTest::formsOf));
    }
}
