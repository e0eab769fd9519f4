package dev.jeton.gateway.authentication.secret;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.crypto.SlowHash;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CredentialTest {
    // From the Argon2 reference implementation's own tests, for the password "password".
    private static final String REFERENCE =
            "$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4";

    private Instant now = Instant.EPOCH;
    private final Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);

    @Test
    void argon2HashFromAnotherToolWorks() {
        assertThat(Credential.parse(REFERENCE).matches("password")).isTrue();
        assertThat(Credential.parse(REFERENCE).matches("Password")).isFalse();
    }

    @Test
    void hashesSurviveTheirTextForm() {
        assertThat(Credential.parse(SlowHash.of("pässword").encoded()).matches("pässword"))
                .isTrue();
        assertThat(Credential.parse(FastHash.of("secret").encoded()).matches("secret"))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hunter2",
                "sha256:hunter2",
                "$argon2id$hunter2",
                "$argon2id$v=19$m=9999999,t=2,p=1$c29tZXNhbHQ$hunter2hunter2hunter2hunter2"
            })
    void damagedHashIsRefusedWithoutBeingQuoted(String text) {
        assertThatThrownBy(() -> Credential.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void waitDoublesWithEachFailureAfterTheFifth() {
        Throttle throttle = new Throttle(clock);
        IntStream.range(0, 7).forEach(i -> throttle.failed("alice"));

        now = now.plusMillis(3_999);
        assertThatThrownBy(() -> throttle.admit("alice")).hasMessage("throttled");
        throttle.admit("bob");
        now = now.plusMillis(1);
        throttle.admit("alice");
    }

    @Test
    void rightAttemptNeitherStartsAWaitNorClearsTheRecord() {
        Throttle throttle = new Throttle(clock);
        IntStream.range(0, 5).forEach(i -> throttle.presumeFailure("alice"));
        now = now.plusSeconds(1);

        throttle.presumeFailure("alice").run();
        throttle.presumeFailure("alice");

        assertThatThrownBy(() -> throttle.admit("alice")).hasMessage("throttled");
    }
}
