package dev.jeton.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.yaml.Source;
import java.net.URI;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Values that are too short, and files that would be too much work. */
class LimitsTest {
    @Test
    void shortSecretsAndPasswordsAreValidAndGetAWarningWithoutTheirValue() {
        String config = """
                realms:
                  a:
                    clients:
                      app:
                        secret: %1$s
                        previousSecret: %1$s
                    users:
                      u: {password: %2$s}
                """;

        assertThat(parse(config.formatted("hunter2hunter2!", "hunter2")).warnings())
                .noneMatch(warning -> warning.contains("hunter2"))
                .map(warning -> warning.substring(0, warning.indexOf(',')))
                .containsExactly(
                        "jeton.yaml:5: realms.a.clients.app.secret: it is shorter than 16 characters",
                        "jeton.yaml:6: realms.a.clients.app.previousSecret: it is shorter than 16 characters",
                        "jeton.yaml:8: realms.a.users.u.password: it is shorter than 8 characters");
        assertThat(parse(config.formatted("x".repeat(16), "x".repeat(8))).warnings())
                .isEmpty();
    }

    @Test
    void listsThatMultiplyByAliasesAreRefused() {
        String claims = IntStream.rangeClosed(1, 14)
                .mapToObj(n -> "c%1$d: &c%1$d [*c%2$d, *c%2$d, *c%2$d]".formatted(n, n - 1))
                .collect(Collectors.joining(", ", "{c0: &c0 [x], ", "}"));

        assertThatThrownBy(() -> withClaims(claims)).hasMessageContaining("aliases or references");
    }

    @Test
    void anyNumberOfClientsMayShareDefaults() {
        String clients = IntStream.range(0, 500)
                .mapToObj(n -> "c" + n + ": {<<: *defaults}")
                .collect(Collectors.joining(", "));

        assertThat(Configuration.parse(
                                new Source(
                                        "jeton.yaml",
                                        "realms: {a: {clients: {first: &defaults {scopes: [read]}, " + clients + "}}}",
                                        Map.of()),
                                URI.create("http://127.0.0.1"))
                        .settings()
                        .realms()
                        .get("a")
                        .fileClients())
                .hasSize(501);
    }

    @Test
    void largeMappingMergedManyTimesIsRefused() {
        String keys = IntStream.range(0, 2_000).mapToObj(n -> "k" + n + ": 1").collect(Collectors.joining(", "));

        assertThatThrownBy(() -> withClaims("{a: &a {" + keys + "}, b: [" + "{<<: *a}, ".repeat(2_000) + "]}"))
                .hasMessageContaining("merges too many keys");
    }

    @Test
    void longTextRepeatedByAliasesIsRefused() {
        String claims = "{a: &a " + "x".repeat(100_000) + ", b: [" + "*a, ".repeat(5_000) + "]}";

        assertThatThrownBy(() -> withClaims(claims)).hasMessageContaining("aliases or references");
    }

    @ParameterizedTest
    @ValueSource(strings = {"realms: &a {<<: *a}", "realms: &a {<<: [*a, *a], b: {<<: *a}}"})
    void mappingThatMergesItselfIsRefused(String text) {
        assertThatThrownBy(() -> parse(text)).hasMessageContaining("merges a mapping into itself");
    }

    @Test
    void numberOfManyDigitsIsRefused() {
        assertThatThrownBy(() -> withClaims("{n: " + "9".repeat(1_001) + "}")).hasMessageContaining("1000 digits");
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "{\"keys\": [null]}", "{\"keys\": null}", "[]"})
    void keySetOfAnotherShapeIsAProblem(String json) {
        assertThatThrownBy(() -> parse("realms: {a: {clients: {app: {jwks: '" + json + "'}}}}"))
                .isInstanceOf(Problem.class);
    }

    @Test
    void messageAboutALongValueIsShort() {
        assertThatThrownBy(() -> parse("realms: {a: {tokenStorage: " + "x".repeat(100_000) + "}}"))
                .message()
                .hasSizeLessThan(600)
                .contains("server-side");
    }

    private static Configuration withClaims(String claims) {
        return parse("realms: {a: {tokenClaims: " + claims + "}}");
    }

    private static Configuration parse(String text) {
        return Configuration.parse(new Source("jeton.yaml", text, Map.of()), URI.create("http://127.0.0.1"));
    }
}
