package dev.jeton.verifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResourceMetadataTest {
    private static final URI ISSUER = URI.create("https://id.example/alpha");

    @ParameterizedTest
    @CsvSource({
        "https://api.example, https://api.example/.well-known/oauth-protected-resource",
        "https://api.example/, https://api.example/.well-known/oauth-protected-resource",
        "http://orders_api:8000/a/mcp, http://orders_api:8000/.well-known/oauth-protected-resource/a/mcp"
    })
    void suffixGoesBetweenTheHostAndThePath(URI resource, URI url) throws Exception {
        ResourceMetadata metadata = new ResourceMetadata(resource, ISSUER, List.of("read"));

        assertThat(metadata.url()).isEqualTo(url);
        assertThat(JSONObjectUtils.parse(metadata.json()))
                .containsEntry("resource", resource.toString())
                .containsEntry("authorization_servers", List.of(ISSUER.toString()))
                .containsEntry("scopes_supported", List.of("read"));
    }

    @Test
    void challengeNamesTheErrorTheScopesAndTheDocument() {
        ResourceMetadata metadata = new ResourceMetadata(URI.create("https://api.example"), ISSUER, List.of());

        assertThat(metadata.challenge(Challenge.INSUFFICIENT_SCOPE, "DPoP", List.of("a", "b")))
                .isEqualTo("DPoP error=\"insufficient_scope\", scope=\"a b\", resource_metadata=\"" + metadata.url()
                        + "\"");
        assertThat(Challenge.MISSING_TOKEN.header("Bearer", List.of())).isEqualTo("Bearer");
    }

    @Test
    void whatCouldBreakAHeaderApartIsRefused() {
        assertThatThrownBy(() -> Challenge.MISSING_TOKEN.header("Bearer", List.of("a\", error=\"x")))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> new ResourceMetadata(URI.create("https://api.example?a"), ISSUER, List.of()))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
