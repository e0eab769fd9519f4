package dev.jeton.system.support;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** A caller of one realm's admin API. Every answer that it gets is held against the OpenAPI document. */
public record AdminApi(Node node, String realm, String token) {
    private static final String BASE = "/admin/v1/realms/{realm}";
    private static final Map<?, ?> DOCUMENT = load();

    /** With a token of root's, which administers every realm. */
    public static AdminApi of(Node node, String realm) {
        return new AdminApi(node, realm, new App(node, "root", "ops").token());
    }

    /** Each as a method and a route, such as {@code get /grants}. */
    public static Stream<String> routes() {
        return at(DOCUMENT, "paths").entrySet().stream()
                .flatMap(path -> ((Map<?, ?>) path.getValue())
                        .keySet().stream()
                                .filter(method -> !method.equals("parameters"))
                                .map(method ->
                                        method + " " + path.getKey().toString().substring(BASE.length())));
    }

    public Answer get(String route) {
        return send("get", route, null);
    }

    public Answer revoke(String json) {
        return send("post", "/revocations", json);
    }

    public Answer inspect(String presented) {
        return send("post", "/inspections", "{\"token\":\"" + presented + "\"}").assertOk();
    }

    /** Settings for a client that gets tokens for itself and for users. */
    public static final String SERVICE =
            "\"grantTypes\":[\"client_credentials\",\"password\",\"refresh_token\"],\"scopes\":[\"read\"]";

    /** Creates a client with the settings {@link #SERVICE}. */
    public App createService(String id) {
        return create("{\"clientId\":\"" + id + "\"," + SERVICE + "}");
    }

    /** Creates a client, and returns it as an app of this gateway. */
    public App create(String json) {
        Answer made = send("post", "/clients", json).assertStatus(201);
        return new App(node.realmUrl(realm), made.text("clientId"), made.text("secret"));
    }

    /** {@code headers} are names and values. */
    public Answer send(String method, String route, String json, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(node.url() + BASE.replace("{realm}", realm) + route))
                .method(
                        method.toUpperCase(Locale.ROOT),
                        HttpRequest.BodyPublishers.ofString(requireNonNullElse(json, "")))
                .header("Content-Type", "application/json");
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        Answer answer = Answer.to(request);
        String template = BASE
                + route.replaceFirst("\\?.*|/$", "")
                        .replaceFirst("^(/\\w++)/[^/]++", "$1/{id}")
                        .replaceFirst("(/applications)/[^/]++", "$1/{clientId}");
        Map<?, ?> response = at(
                DOCUMENT,
                "paths",
                template,
                method,
                "responses",
                answer.status() < 300 ? "" + answer.status() : "default");
        if (response.containsKey("content")) {
            assertConforms(answer.json(), at(response, "content", "application/json", "schema"));
        }
        return answer;
    }

    @SuppressWarnings("unchecked")
    public static List<Map<String, Object>> items(Answer answer, String member) {
        return (List<Map<String, Object>>) answer.assertOk().json().get(member);
    }

    private static void assertConforms(Object value, Map<?, ?> schema) {
        Map<String, Class<?>> types = Map.of(
                "object",
                Map.class,
                "array",
                List.class,
                "string",
                String.class,
                "integer",
                Long.class,
                "boolean",
                Boolean.class);
        List<?> allowed = schema.get("type") instanceof List<?> several ? several : List.of(schema.get("type"));
        assertThat(value).isInstanceOfAny(allowed.stream().map(types::get).toArray(Class<?>[]::new));
        if (schema.get("enum") instanceof List<?> choices) {
            assertThat(value).isIn(choices);
        }
        if (value instanceof List<?> items) {
            items.forEach(item -> assertConforms(item, at(schema, "items")));
        }
        if (value instanceof Map<?, ?> object && schema.containsKey("properties")) {
            assertThat(List.<Object>copyOf(object.keySet()))
                    .containsAll((List<?>) schema.get("required"))
                    .isSubsetOf(List.<Object>copyOf(at(schema, "properties").keySet()));
            object.forEach((name, member) -> assertConforms(member, at(schema, "properties", (String) name)));
        }
    }

    private static Map<?, ?> at(Map<?, ?> start, String... path) {
        Map<?, ?> node = start;
        for (String step : path) {
            node = (Map<?, ?>) node.get(step);
            if (node.get("$ref") instanceof String reference) {
                node = at(DOCUMENT, reference.substring(2).split("/"));
            }
        }
        return node;
    }

    private static Map<?, ?> load() {
        try {
            return (Map<?, ?>) new Load(LoadSettings.builder().build())
                    .loadFromString(Files.readString(Product.CHECKOUT.resolve("docs/admin-api.yaml")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
