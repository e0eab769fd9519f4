package dev.jeton.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.realm.Realm;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrangerReaderTest {
    @Test
    void realmLetsNoStrangerInUnlessItSaysSo() {
        assertThat(Fixtures.realmOf("").clientPolicy().admitsStrangers()).isFalse();
        assertThat(Fixtures.realmOf("registration: {scopes: [read]}")
                        .clientPolicy()
                        .registration()
                        .open())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            registration: {scopes: [read, jeton-admin]}                         | registration.scopes: any client could then give itself
            metadataDocuments: {hosts: [a], scopes: [am-introspect-all-tokens]} | metadataDocuments.scopes: any client could then give itself
            registration: {maxClients: 0}                                       | registration.maxClients: expected a whole number
            metadataDocuments: {scopes: [read]}                                 | it names no host
            metadataDocuments: {hosts: ["https://app.example"]}                 | without a scheme
            metadataDocuments: {hosts: ["*.example"]}                           | without a scheme
            """)
    void mistakeIsNamed(String keys, String message) {
        assertThatThrownBy(() -> Fixtures.realmOf(keys))
                .isInstanceOf(Problem.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({
        "https://APP.example:8443/c, true",
        "https://other.example/c, true",
        "https://other.example:444/c, false",
        "https://x.app.example/c, false"
    })
    void hostIsNamedInAnyLetterCaseAndWithOrWithoutItsPort(String url, boolean named) {
        Realm realm = Fixtures.realmOf("metadataDocuments: {hosts: [App.Example, 'other.example:443', '*']}");

        assertThat(realm.clientPolicy().names(URI.create(url))).isEqualTo(named);
    }
}
