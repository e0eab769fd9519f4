package dev.jeton.verifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuthenticationRequirementTest {
    private final AuthenticationRequirement required =
            new AuthenticationRequirement(List.of("mfa", "hardware"), Duration.ofMinutes(10));

    @ParameterizedTest
    @CsvSource({"alice, hardware, 60, true", "alice, pwd, 60, false", "alice, mfa, 700, false", "app, mfa, 60, false"})
    void userMustHaveSignedInStronglyAndRecently(String subject, String acr, long ageSeconds, boolean met) {
        assertThat(required.isMetBy(token(subject, acr, Instant.now().getEpochSecond() - ageSeconds)))
                .isEqualTo(met);
    }

    @Test
    void unknownTimeMeetsNoAgeAndAnEmptyRequirementTakesAnyToken() {
        assertThat(new AuthenticationRequirement(List.of(), Duration.ofDays(99_999)).isMetBy(token("alice", "", 0)))
                .isFalse();
        assertThat(new AuthenticationRequirement(List.of(), null).isMetBy(token("app", "", 0)))
                .isTrue();
    }

    @Test
    void challengeSaysWhatToAskForAndCannotBeBrokenOutOf() {
        assertThat(required.challenge("DPoP"))
                .isEqualTo(
                        "DPoP error=\"insufficient_user_authentication\", acr_values=\"mfa hardware\", max_age=\"600\"");
        assertThatThrownBy(() -> new AuthenticationRequirement(List.of("a\"b"), null))
                .isInstanceOf(IllegalArgumentException.class);
    }

    private static Verification.Valid token(String subject, String acr, long authTime) {
        return new Verification.Valid(
                Map.of("sub", subject, "subname", subject, "client_id", "app", "acr", acr, "auth_time", authTime));
    }
}
