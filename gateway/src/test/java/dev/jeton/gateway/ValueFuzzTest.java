package dev.jeton.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.gateway.realm.TypedText;
import dev.jeton.gateway.token.identity.StandardClaims;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.MethodSource;

/** The small parsers whose results have properties that no HTTP status shows. Each gets every input. */
class ValueFuzzTest {
    private static final RedirectUris REDIRECTS = new RedirectUris(
            List.of("https://app.example/cb?a=b", "http://localhost/cb", "http://[::1]/cb", "app.example:/cb"),
            RedirectUris.AnyPort.LOOPBACK);

    static Stream<Named<byte[]>> seeds() {
        return Seeds.of(
                "HTTPS://app.example:443/%63b?a=b",
                "http://LOCALHOST:8080/cb",
                "http://[::1]:1/cb",
                "10.1.0.0/16",
                "[::ffff:1.2.3.4%1]/32",
                "Ｃarol\u00a0e<<\u0301\u0323>>",
                "a=b+c&a=%C3%BC&d&=e<<&>>",
                FastHash.of("secret").encoded(),
                "$argon2id$v=19$m=19456,t=2,p=1$c2FsdHNhbHRzYWx0c2FsdA$" + "A".repeat(43),
                "$2b$10$" + "e".repeat(53),
                "$pbkdf2-sha256$i=1000$c2FsdHNhbHQ$" + "A".repeat(43),
                "$scrypt$ln=14,r=8,p=1$c2FsdHNhbHQ$" + "A".repeat(43),
                "{\"email_verified\":[\"True\"],\"updated_at\":\"2020-01-01T00:00:00Z\",\"name\":7,\"address\":{\"postal_code\":1}}");
    }

    @MethodSource("seeds")
    @FuzzTest
    void valueIsRefusedOrKeepsItsMeaning(byte[] input) throws Exception {
        Fuzzing.checkText(input, text -> {
            REDIRECTS
                    .resolve(text)
                    .ifPresent(uri ->
                            assertThat(uri.replaceFirst(":\\d{1,5}/", "/")).isIn(REDIRECTS.registered()));
            Subnet.parse(text)
                    .ifPresent(subnet ->
                            assertThat(subnet.contains(subnet.first())).isTrue());
            assertThat(TypedText.passwordForms(text)).startsWith(text);
            assertThat(TypedText.foldName(text + " "))
                    .satisfiesAnyOf(
                            folded -> assertThat(folded).isEqualTo(TypedText.foldName(text)),
                            folded -> assertThat(text.length()).isGreaterThanOrEqualTo(1_024));
            formSurvivesEncoding(text);
            hashSurvivesEncoding(text);
            standardClaimsHaveTheirTypes(text);
        });
    }

    private static void formSurvivesEncoding(String text) {
        Parameters form;
        try {
            form = Parameters.parse(text, UTF_8);
        } catch (Refusal refused) {
            assertThat(refused.code().status()).isEqualTo(400);
            return;
        }
        Parameters again = Parameters.parse(form.encode(), UTF_8);
        assertThat(again.names()).isEqualTo(form.names());
        form.names().forEach(name -> assertThat(again.all(name)).isEqualTo(form.all(name)));
    }

    private static void hashSurvivesEncoding(String text) {
        Credential hash;
        try {
            hash = Credential.parse(text);
        } catch (IllegalArgumentException refused) {
            // A subclass, such as NumberFormatException, would quote the hash in its message.
            assertThat(refused).isExactlyInstanceOf(IllegalArgumentException.class);
            return;
        }
        assertThat(Credential.parse(hash.encoded()).encoded()).isEqualTo(hash.encoded());
    }

    private static void standardClaimsHaveTheirTypes(String text) {
        Map<String, Object> given;
        try {
            given = JSONObjectUtils.parse(text);
        } catch (ParseException notJson) {
            return;
        }
        Map<String, Object> typed = StandardClaims.typed(Objects.requireNonNullElse(given, Map.of()));
        Map.of("email_verified", Boolean.class, "updated_at", Number.class, "name", String.class, "address", Map.class)
                .forEach((name, type) -> Optional.ofNullable(typed.get(name))
                        .ifPresent(value -> assertThat(value).isInstanceOf(type)));
        assertThat(StandardClaims.typed(typed)).isEqualTo(typed);
    }
}
