package dev.jeton.gateway.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.DictionaryEntries;
import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.gateway.config.yaml.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A configuration file, from its bytes to the settings. */
class ConfigurationFuzzTest {
    private static final URI LISTEN = URI.create("http://127.0.0.1:9999");
    private static final Map<String, String> ENVIRONMENT = Map.of("SECRET", "a-secret-too-long-to-be-guessed");

    static Stream<Named<byte[]>> seeds() throws IOException {
        return Seeds.beside(ConfigurationFuzzTest.class);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void seedIsValid(byte[] seed) {
        assertThat(parse(new String(seed, UTF_8)).settings().realms()).isNotEmpty();
    }

    @MethodSource("seeds")
    @DictionaryEntries({
        "<<",
        ">>",
        "&a ",
        "*a",
        "!!binary ",
        "!!set ",
        "? ",
        "${",
        ":-",
        "\\u0000",
        "\\U",
        "~",
        "never",
        "99999999999999999999",
        "%YAML 1.2",
        "---"
    })
    @FuzzTest
    void fileIsReadOrTheProblemNamesIt(byte[] input) throws Exception {
        Fuzzing.checkBytes(input, file -> {
            try {
                String text = TextFile.read(new ByteArrayInputStream(file), "jeton.yaml");
                assertThat(parse(text).settings().realms()).isNotEmpty();
            } catch (Problem problem) {
                assertThat(problem).hasMessageStartingWith("jeton.yaml");
            }
        });
    }

    // A source that is made from text alone reads no file, whatever its values name.
    private static Configuration parse(String text) {
        return Configuration.parse(new Source("jeton.yaml", text, ENVIRONMENT), LISTEN);
    }
}
