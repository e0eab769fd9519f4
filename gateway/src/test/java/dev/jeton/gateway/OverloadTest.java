package dev.jeton.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverloadTest {
    @ParameterizedTest
    @CsvSource({"/health/live, 200, 200", "/oauth2/realms/root/connect/jwk_uri, 200, 503", "/nowhere, 404, 503"})
    void everyRequestButAHealthCheckIsShed(String path, int usual, int overloaded) throws Exception {
        try (MemoryGateway gateway = new MemoryGateway()) {
            assertThat(gateway.send("GET " + path).status()).isEqualTo(usual);
            assertThat(gateway.sendUnderOverload("GET " + path).status()).isEqualTo(overloaded);
        }
    }
}
