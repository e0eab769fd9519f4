package dev.jeton.sidecar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.http.RawRequest;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OriginalRequestTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            X-Forwarded-Host  | x?
            X-Forwarded-Host  | x#
            X-Forwarded-Host  | api.example/other
            X-Forwarded-Host  | user@api.example
            X-Forwarded-Host  | api.example, other.example
            X-Forwarded-Proto | https://other.example/?
            X-Forwarded-Uri   | .other.example/orders
            X-Forwarded-Uri   | @other.example/orders
            """)
    void headerThatSpillsIntoAnotherPartOfTheUrlMatchesNothing(String name, String value) {
        assertThat(read("", null, name, value)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/x#/../y", "/x#y", "/admin//../x", "/admin/%2e%2E/x", "/admin/.", "/admin/..?a"})
    void pathThatTheApiCouldReadAsAnotherMatchesNothing(String path) {
        assertThat(read("", null, "X-Forwarded-Uri", path)).isEmpty();
        assertThat(read("/.well-known/a..b", null, "Accept", "*/*")).contains("http://api.example/.well-known/a..b");
    }

    @ParameterizedTest
    @CsvSource({"/orders, /v1/orders", "/v1/orders, /v1/orders", "/v10, /v1/v10"})
    void publicUrlOverridesTheHeadersWhetherItsPathIsKeptOrStripped(String path, String expected) {
        assertThat(read(path, URI.create("https://shop.example/v1"), "X-Forwarded-Host", "other.example"))
                .contains("https://shop.example" + expected);
    }

    private static Optional<String> read(String pathAfterAuth, URI publicUrl, String name, String value) {
        Map<String, List<String>> headers = Map.of("Host", List.of("api.example"), name, List.of(value));
        RawRequest asked = new RawRequest(
                InetAddress.getLoopbackAddress(),
                "GET",
                "/auth" + pathAfterAuth,
                "",
                header -> headers.getOrDefault(header, List.of()),
                new byte[0]);
        return OriginalRequest.of(asked, pathAfterAuth, publicUrl)
                .map(original -> original.url().toString());
    }
}
