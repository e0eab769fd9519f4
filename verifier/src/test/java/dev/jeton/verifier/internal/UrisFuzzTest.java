package dev.jeton.verifier.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.MethodSource;

class UrisFuzzTest {
    static Stream<Named<byte[]>> seeds() {
        return Seeds.of(
                "HTTPS://Api.example:443/a/./b/../%7ec%2f?q=a|b%#f",
                "http://[::1]:080", "app.example:/callback/..", "https://user@host_1/<</..>>", "/a/<<%2e/>>ü");
    }

    @MethodSource("seeds")
    @FuzzTest
    void normalFormsAreFinal(byte[] input) throws Exception {
        Fuzzing.checkText(input, text -> {
            assertFinal(Uris::normalise, text);
            assertFinal(Uris::normaliseKeepingDots, text);
            assertFinal(Uris::escapeStrays, text);
            assertFinal(Uris::normalisePath, "/" + text);
            assertThat(Uris.normalisePath("/" + text) + "/").doesNotContain("/../", "/./");
            Uris.target(text)
                    .ifPresent(target -> assertThat(target).startsWith("http").doesNotContain("?", "#"));
        });
    }

    private static void assertFinal(UnaryOperator<String> normalise, String text) {
        String normal = normalise.apply(text);
        assertThat(normalise.apply(normal)).isEqualTo(normal);
    }
}
