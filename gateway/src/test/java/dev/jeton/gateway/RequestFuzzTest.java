package dev.jeton.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.DictionaryEntries;
import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import dev.jeton.gateway.http.TextExchange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole requests through the real dispatcher, endpoints and rules. Each starts from the same stored tokens. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RequestFuzzTest {
    private static MemoryGateway gateway;
    private static LiveValues values;

    @BeforeAll
    static void start() throws Exception {
        gateway = new MemoryGateway();
        values = new LiveValues(gateway);
        gateway.tokens.save();
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    static Stream<Named<byte[]>> seeds() throws IOException {
        return Seeds.beside(RequestFuzzTest.class);
    }

    /** A seed that was refused at the door would leave its endpoint unfuzzed, and nothing else would show it. */
    @Test
    @Order(1) // Before the fuzzer has used up the limits on guessing.
    void eachSeedGetsTheStatusThatItsNameBeginsWith() throws Exception {
        List<String> wrong = new ArrayList<>();
        for (Named<byte[]> seed : seeds().toList()) {
            String request =
                    new String(seed.getPayload(), ISO_8859_1).replace("<<", "").replace(">>", "");
            TextExchange answer = send(values.fillIn(request));
            String location = answer.headers().get("Location", "");
            if (!seed.getName().startsWith(answer.status() + " ") || location.contains("error=")) {
                wrong.add(seed.getName() + ": " + answer);
            }
        }
        assertThat(wrong).isEmpty();
    }

    @MethodSource("seeds")
    @DictionaryEntries({
        "<<",
        ">>",
        "((",
        "))",
        "%00",
        "%0d%0a",
        "%ff",
        "%ED%A0%80",
        "%E2%80%AE",
        "/../",
        "null",
        "[]",
        "{}",
        "-1",
        "1e999",
        "9223372036854775807",
        "$JWT",
        "$JWE",
        "$ACCESS",
        "$REFRESH",
        "$ID_TOKEN",
        "$CODE",
        "$FLOW"
    })
    @FuzzTest
    void noRequestFailsTheServer(byte[] input) throws Exception {
        Fuzzing.checkBytes(input, form -> {
            String request = values.fillIn(new String(form, ISO_8859_1));
            TextExchange answer = send(request);

            assertThat(answer.status()).isNotEqualTo(500);
            String location = answer.headers().get("Location");
            if (location != null) {
                assertThat(location).matches("(/(?!/)|https://id\\.example/|https://app\\.example/cb([?#]|$)).*");
                if (location.startsWith(MemoryGateway.REDIRECT)) {
                    assertThat(location).doesNotContain("error=server_error");
                }
            }
            assertThat(TextExchange.hidesAStranger(request, MemoryGateway.SETTINGS))
                    .isFalse();
        });
    }

    private static TextExchange send(String request) throws Exception {
        gateway.tokens.restore();
        return gateway.send(request);
    }
}
