package dev.jeton.gateway.crypto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class ForeignHashTest {
    private static final String ARGON2ID =
            "$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4";

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "foreign-hashes.tsv", delimiter = '\t')
    void hashOfAnotherToolMatchesItsPasswordAlone(String tool, String password, String text) {
        SlowHash hash = (SlowHash) Credential.parse(text);

        assertThat(hash.matches("y" + password.substring(1))).isFalse();
        assertThat(hash.matches(password)).isTrue();
        assertThat(Credential.parse(hash.encoded()).matches(password)).isTrue();
    }

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "foreign-hashes.tsv", delimiter = '\t')
    void decoyHasTheSameFunctionAndCostAndMatchesNothing(String tool, String password, String text) {
        SlowHash hash = (SlowHash) Credential.parse(text);
        SlowHash decoy = hash.decoyLike();

        assertThat(decoy.matches(password)).isFalse();
        assertThat(decoy.encoded()).hasSameSizeAs(hash.encoded()).startsWith(costOf(hash.encoded()));
    }

    @Test
    void argon2idIsWrittenAsItWasReadWhateverTheOrderOfItsParameters() {
        assertThat(Credential.parse(ARGON2ID).encoded()).isEqualTo(ARGON2ID);
        assertThat(Credential.parse(ARGON2ID.replace("t=2,p=1", "p=1,t=2")).encoded())
                .isEqualTo(ARGON2ID);
    }

    @Test
    void zeroByteDoesNotMakeASecondPassword() {
        byte[] salt = new byte[16];
        Kdf bcrypt = new Kdf.Bcrypt(4, false);
        SlowHash hash = new SlowHash(bcrypt, salt, bcrypt.derive(new byte[] {'a'}, salt, 23));

        assertThat(hash.matches("a")).isTrue();
        assertThat(hash.matches("a\0a")).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            $2b$17$hunter2hunter2hunter2hunter2hunter2hunter2hunter2hunt     | cost must be between 4 and the limit of 16
            $2b$10$hunter2hunter2                                            | not a whole bcrypt hash
            $2x$10$hunter2hunter2hunter2hunter2hunter2hunter2hunter2hunt     | only $2a$, $2b$ and $2y$
            $pbkdf2-sha256$5000001$c2FsdA$hunter2hunter2hunter2hunter2       | the limit of 5000000
            $pbkdf2-sha256$0$c2FsdA$hunter2hunter2hunter2hunter2             | iterations must be between 1
            $pbkdf2-sha256$1000$c2FsdA$hunter2                               | not a whole PBKDF2 hash
            $pbkdf2-sha256$1000$c2Fsd$hunter2hunter2hunter2hunter2           | not whole base64
            $scrypt$ln=17,r=8,p=1$c2FsdA$hunter2hunter2hunter2hunter2        | the limit of 64 MiB
            $scrypt$ln=64,r=8,p=1$c2FsdA$hunter2hunter2hunter2hunter2        | ln must be between
            $scrypt$ln=16,r=1,p=1$c2FsdA$hunter2hunter2hunter2hunter2        | ln must be between
            $scrypt$ln=10,r=8,p=17$c2FsdA$hunter2hunter2hunter2hunter2       | p must be between
            $scrypt$ln=10,r=8$c2FsdA$hunter2hunter2hunter2hunter2            | must be ln, r, p
            scrypt$1000$salt$8$1$hunter2hunter2hunter2hunter2                | a power of two
            $argon2i$v=19$m=65537,t=2,p=1$c29tZXNhbHQ$hunter2hunter2hunter2hunter2 | the limit of 64 MiB
            $argon2i$v=19$m=256,t=0,p=1$c29tZXNhbHQ$hunter2hunter2hunter2hunter2   | t must be between
            {pbkdf2}hunter2                                                  | does not state its digest
            {noop}hunter2                                                    | not a hash that Jeton can check
            $6$hunter2$hunter2                                               | not a hash that Jeton can check
            """)
    void hashThatCannotBeCheckedIsRefusedWithTheCause(String text, String cause) {
        assertThatThrownBy(() -> Credential.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("hunter2");
    }

    // All but the salt and the hash, which bcrypt writes as one field.
    private static String costOf(String encoded) {
        return encoded.replaceFirst(encoded.contains("$2b$") ? "[^$]+$" : "[^$]+\\$[^$]+$", "");
    }
}
