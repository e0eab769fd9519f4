package dev.jeton.gateway.token.identity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StandardClaimsTest {
    @Test
    void standardClaimsGetTheirTypesAndOthersStay() {
        assertThat(StandardClaims.typed(Map.of(
                        "email_verified",
                        "True",
                        "phone_number_verified",
                        "maybe",
                        "phone_number",
                        4412345L,
                        "email",
                        List.of("a@example.com"),
                        "name",
                        Map.of("first", "A"),
                        "updated_at",
                        "1970-01-01T00:01:00.000Z",
                        "address",
                        Map.of("postal_code", 8001L),
                        "level",
                        "3")))
                .isEqualTo(Map.of(
                        "email_verified",
                        true,
                        "phone_number",
                        "4412345",
                        "email",
                        "a@example.com",
                        "updated_at",
                        60L,
                        "address",
                        Map.of("postal_code", "8001"),
                        "level",
                        "3"));
    }
}
