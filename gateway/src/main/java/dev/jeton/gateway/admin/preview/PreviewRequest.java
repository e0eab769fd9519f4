package dev.jeton.gateway.admin.preview;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.http.ErrorCode;
import dev.jeton.http.Json;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What to preview.
 *
 * @param user empty for the client's own token
 * @param claims the user's, in place of looking them up, which cannot be done for an upstream provider's user
 * @param grantType by default, the first of the client's that fits
 */
public record PreviewRequest(
        String clientId,
        Optional<String> user,
        Optional<Map<String, Object>> claims,
        List<String> scopes,
        List<String> resources,
        Optional<String> grantType,
        Map<String, Object> workload) {
    private static final List<String> MEMBERS =
            List.of("clientId", "user", "claims", "scopes", "resources", "grantType", "workload");

    /** From the admin API's JSON. */
    static PreviewRequest read(Map<String, Object> json) {
        if (!MEMBERS.containsAll(json.keySet())) {
            throw mistake("A preview takes only " + String.join(", ", MEMBERS) + ".");
        }
        return new PreviewRequest(
                text(json, "clientId").orElseThrow(() -> mistake("The member clientId is missing.")),
                text(json, "user"),
                object(json, "claims"),
                texts(json, "scopes"),
                texts(json, "resources"),
                text(json, "grantType"),
                object(json, "workload").orElse(Map.of()));
    }

    /** As a client would ask for them. */
    Parameters parameters() {
        return Parameters.parse(
                Stream.concat(
                                Stream.of(Map.of("scope", String.join(" ", scopes))),
                                resources.stream().map(resource -> Map.of("resource", resource)))
                        .map(Parameters::encode)
                        .collect(Collectors.joining("&")),
                UTF_8);
    }

    static Refusal mistake(String description) {
        return ErrorCode.INVALID_REQUEST.because("malformed_parameter", description);
    }

    private static Optional<String> text(Map<String, Object> json, String name) {
        return member(json, name, String.class, "a text").filter(text -> !text.isEmpty());
    }

    private static List<String> texts(Map<String, Object> json, String name) {
        List<?> items = member(json, name, List.class, "a list").orElse(List.of());
        return items.stream().map(String::valueOf).toList();
    }

    private static Optional<Map<String, Object>> object(Map<String, Object> json, String name) {
        return member(json, name, Map.class, "an object").flatMap(given -> Json.parseObject(Json.ascii(given)));
    }

    private static <T> Optional<T> member(Map<String, Object> json, String name, Class<T> type, String expected) {
        Object value = json.get(name);
        if (value != null && !type.isInstance(value)) {
            throw mistake("The member " + name + " must be " + expected + ".");
        }
        return Optional.ofNullable(type.cast(value));
    }
}
