package dev.jeton.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.yaml.Source;
import dev.jeton.gateway.realm.Realm;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PastedTextTest {
    private static final String CLEAN = """
            publicUrl: https://auth.example/sso
            realms:
              alpha:
                accessTokenLifetime: 1h30m
                administrators: [alice]
                clients:
                  app:
                    secret: "0123456789abcdef"
                    grantTypes:
                      - client_credentials
                    scopes: [read, write]
                    resources:
                      - https://api.example
                    requireDpop: true
                users:
                  alice:
                    password: 0123456789
                    claims: {name: Alice}
            """;

    @ParameterizedTest
    @ValueSource(chars = {'\u00A0', '\u200B', '\u00AD', '\u202F', '\u2003', '\u3000', '\u2060', '\u200E', '\u2028'})
    void invisibleCharacterAnywhereIsNamedWithItsLine(char pasted) {
        for (int at = 0; at < CLEAN.length(); at++) {
            assertNamed(pasted, at, at);
            if (CLEAN.charAt(at) == ' ') {
                assertNamed(pasted, at, at + 1);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '`',
            value = {":, \uFF1A", "-, \u2013", "-, \u2014", "-, \u2022", "\", \u201C", "`,`, \uFF0C"})
    void lookalikeOfYamlsPunctuationIsNamedWithItsLine(char plain, char pasted) {
        for (int at = CLEAN.indexOf(plain); at >= 0; at = CLEAN.indexOf(plain, at + 1)) {
            assertNamed(pasted, at, at + 1);
        }
    }

    @Test
    void namesSecretsAndClaimsKeepTheirCharacters() {
        Realm realm = parse(
                        "realms: {a: {users: {al\u00ADice: {password: \u201Cpassword\u201D, claims: {n: A\u00A0B}}}}}")
                .settings()
                .realms()
                .get("a");

        assertThat(realm.users().get("al\u00ADice").password().matches("\u201Cpassword\u201D"))
                .isTrue();
        assertThat(realm.users().get("al\u00ADice").claims()).isEqualTo(Map.of("n", "A\u00A0B"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "O\u2019Brien",
                "Sales \u2013 Europe",
                "\u0645\u06CC\u200C\u0631\u0648\u0645",
                "\u5C71\u7530\u3000\u592A\u90CE",
                "Team \u2764\uFE0F",
                "Alice # \u00A0in a comment"
            })
    void proseGetsNoWarningAndIsNotBlamedForAnotherLine(String name) {
        String text = CLEAN.replace("{name: Alice}", "\n          name: " + name);

        assertThat(parse(text).warnings()).isEmpty();
        assertThatThrownBy(() -> parse(text.replace("1h30m", "soon"))).hasMessageNotContaining("U+");
    }

    @Test
    void characterWrittenAsAnEscapeIsMeant() {
        assertThat(parse(CLEAN.replace("{name: Alice}", "{\"n\\u200B\": \"A\\u00A0B\"}"))
                        .warnings())
                .isEmpty();
    }

    @Test
    void characterInAVariableIsNamedWithTheVariable() {
        Source source = new Source("jeton.yaml", CLEAN.replace("1h30m", "${LIFE}"), Map.of("LIFE", "1\u00A0h"));

        assertThatThrownBy(() -> Configuration.parse(source, URI.create("http://127.0.0.1")))
                .hasMessageContainingAll("jeton.yaml:4:", "the variable LIFE", "U+00A0 NO-BREAK SPACE");
    }

    @Test
    void controlCharacterIsNamedWithItsLine() {
        assertThatThrownBy(() -> parse(CLEAN.replace("1h30m", "1h\u001B")))
                .hasMessageContainingAll("jeton.yaml:4:", "U+001B ESCAPE");
    }

    private static void assertNamed(char pasted, int from, int to) {
        String text = CLEAN.substring(0, from) + pasted + CLEAN.substring(to);
        long line = 1 + CLEAN.substring(0, from).chars().filter(c -> c == '\n').count();
        List<String> messages;
        try {
            messages = parse(text).warnings();
        } catch (Problem problem) {
            messages = List.of(problem.getMessage());
        }
        assertThat(messages)
                .as(text)
                .anySatisfy(message -> assertThat(message)
                        .contains("U+%04X %s".formatted((int) pasted, Character.getName(pasted)))
                        .containsAnyOf("jeton.yaml:" + line + ":", "Line " + line + " "));
    }

    private static Configuration parse(String text) {
        return Configuration.parse(new Source("jeton.yaml", text, Map.of()), URI.create("http://127.0.0.1"));
    }
}
