package dev.jeton.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every {@code serve} here fails at its flags, before it has made anything. */
class JetonTest {
    private final StringWriter output = new StringWriter();

    @ParameterizedTest
    @CsvSource({"help, check-config", "help serve, --tls-cert", "help keys export, --kid"})
    void helpListsCommandsOrFlags(String arguments, String expected) {
        assertThat(run(Map.of("JETON_PORT", "tcp://10.0.0.1:8080"), arguments)).isZero();
        assertThat(output.toString()).contains("Usage: jeton", expected);
    }

    @ParameterizedTest
    @CsvSource({"help nothing, check-config", "xyzzy, check-config"})
    void wrongCommandListsTheCommands(String arguments, String expected) {
        assertThat(run(Map.of(), arguments)).isEqualTo(2);
        assertThat(output.toString()).contains("The commands are", expected);
    }

    @Test
    void variablesOfAKubernetesServiceAreIgnored() {
        Map<String, String> links = Map.of(
                "JETON_PORT", "tcp://10.0.0.1:8080",
                "JETON_PORT_8080_TCP", "tcp://10.0.0.1:8080",
                "JETON_INTERNAL_PORT", "tcp://[fd00::1]:9090",
                "JETON_INTERNAL_SERVICE_HOST", "fd00::1");

        assertThat(run(links, "serve --standbys -1")).isOne();
        assertThat(output.toString().strip()).isEqualTo("jeton: --standbys cannot be negative.");
    }

    @Test
    void addressThatAPersonMayHaveSetIsIgnoredWithAWarning() {
        run(Map.of("JETON_PORT", "tcp://0.0.0.0:9000"), "serve --standbys -1");

        assertThat(output.toString()).startsWith("warning: JETON_PORT is ignored");
    }

    @ParameterizedTest
    @CsvSource({
        "JETON_PORT, eighty, serve, 2",
        "JETON_PORT, $(PORT), serve, 2",
        "JETON_ROLE, chief, serve, 2",
        "JETON_JSON, maybe, keys list, 2",
        "JETON_PORT, 99999, serve, 1",
        "JETON_STANDBYS, -1, serve, 1",
        "JETON_REGION, EU_1, serve, 1",
        "JETON_TLS_KEY, tls.key, serve --port 0, 1",
        "JETON_CONFIG, missing.yaml, check-config, 1"
    })
    void badValueFromAVariableNamesIt(String variable, String value, String arguments, int status) {
        assertThat(run(Map.of(variable, value, "JETON_DATA_DIR", "unused"), arguments))
                .isEqualTo(status);
        assertThat(output.toString()).contains("is set by " + variable).doesNotContain("JETON_DATA_DIR");
    }

    @ParameterizedTest
    @CsvSource({"serve --port eighty", "serve --port=99999"})
    void variableThatAFlagOverridesIsNotBlamed(String arguments) {
        assertThat(run(Map.of("JETON_PORT", "8080"), arguments)).isNotZero();
        assertThat(output.toString()).contains("--port").doesNotContain("JETON_PORT");
    }

    @ParameterizedTest
    @CsvSource({
        "serve \u2013port 0, U+2013 EN DASH",
        "serve --port\u00A00, U+00A0 NO-BREAK SPACE",
        "serve --port 80\u200B, U+200B ZERO WIDTH SPACE",
        "serve\u00A0--port 0, U+00A0 NO-BREAK SPACE",
        "serve --data\u2011dir x, U+2011 NON-BREAKING HYPHEN",
        "check-config \u2014config=x, U+2014 EM DASH",
        "check-config \u201Cjeton.yaml\u201D, U+201C LEFT DOUBLE QUOTATION MARK"
    })
    void pastedCharacterInAnArgumentIsNamed(String arguments, String name) {
        assertThat(run(Map.of(), arguments)).isNotZero();
        assertThat(output.toString()).contains(name);
    }

    private int run(Map<String, String> environment, String arguments) {
        PrintWriter writer = new PrintWriter(output, true);
        return Jeton.commandLine(environment).setOut(writer).setErr(writer).execute(arguments.split(" "));
    }
}
