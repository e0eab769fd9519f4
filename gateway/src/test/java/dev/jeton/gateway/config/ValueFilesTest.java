package dev.jeton.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.yaml.Source;
import dev.jeton.gateway.config.yaml.ValueFiles;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.realm.Settings;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValueFilesTest {
    private static final URI LISTEN = URI.create("http://127.0.0.1");
    private static final String CLIENT = "realms:\n  a:\n    clients:\n      app:\n        ";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"UTF-8, ''", "UTF-8, \uFEFF", "UTF-16LE, \uFEFF", "UTF-16BE, ''"})
    void valueIsTheFilesTextLessOneLineEnd(String charset, String mark) throws IOException {
        Files.write(folder.resolve("value"), (mark + " sécret \r\n\r\n").getBytes(charset));

        assertThat(text("${file:value}", Map.of())).isEqualTo(" sécret \n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <${file:value}>          | <${DIR} $${ ${file:other}>
            ${file:${DIR}/value}     | ${DIR} $${ ${file:other}
            $${file:value}           | ${file:value}
            ${INDIRECT}              | ${file:value}
            ${file:-a default}       | a default
            ${UNSET:-a}${UNSET:-}b   | ab
            ${UNSET:-never closed    | ${UNSET:-never closed
            ${ECHOED}/path           | abc/path
            ${LDAP_PORT:-389}        | 389
            """)
    void referencesAreFilledInOnce(String written, String expected) throws IOException {
        Files.writeString(folder.resolve("value"), "${DIR} $${ ${file:other}");
        Map<String, String> environment = Map.of(
                "DIR",
                folder.toString(),
                "INDIRECT",
                "${file:value}",
                "ECHOED",
                "abc\n",
                "LDAP_PORT",
                "tcp://10.0.0.1:389");

        assertThat(text(written, environment)).isEqualTo(expected);
    }

    @Test
    void secretFromAVariableWorksWithAndWithoutItsLineEndAndKeepsItsIdentity() {
        Credential secret = secretOf(
                Configuration.parse(new Source("jeton.yaml", CLIENT + "secret: ${S}", Map.of("S", "abc\n")), LISTEN)
                        .settings());

        assertThat(List.of(secret.matches("abc"), secret.matches("abc\n"), secret.matches("abc\n\n")))
                .containsExactly(true, true, false);
        assertThat(secret.encoded()).isEqualTo(FastHash.of("abc\n").encoded());
    }

    @ParameterizedTest
    @CsvSource({
        "missing, does not exist",
        "dangling, does not exist",
        "empty, is empty",
        "huge, 1 MiB",
        "folder, a folder",
        "pipe, a pipe",
        "binary, not valid UTF-8"
    })
    void fileWithoutAValueIsNamedWithLineAndKey(String name, String cause) throws Exception {
        Files.createSymbolicLink(folder.resolve("dangling"), Path.of("nowhere"));
        Files.writeString(folder.resolve("empty"), "\n");
        Files.writeString(folder.resolve("huge"), "hunter2".repeat(200_000));
        Files.createDirectory(folder.resolve("folder"));
        Files.write(folder.resolve("binary"), "hunter2é!".getBytes("ISO-8859-1"));
        assertThat(new ProcessBuilder("mkfifo", folder + "/pipe").start().waitFor())
                .isZero();

        assertThatThrownBy(config("secret: ${file:" + name + "}")::read)
                .isInstanceOf(Problem.class)
                .hasMessageContainingAll("jeton.yaml:5: realms.a.clients.app.secret: ", folder + "/" + name, cause)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "accessTokenLifetime: %s",
                "tokenStorage: %s",
                "scopes: a\\%s",
                "scopes: ['%s,']",
                "defaultScopes: [ '%s' ]",
                "secretHash: %s",
                "jwks: %s",
                "jwksUri: %s"
            })
    void wrongValueIsNamedByItsFileAndNeverQuoted(String line) throws IOException {
        Files.writeString(folder.resolve("value"), "hunter2's hunter2\n");

        assertThatThrownBy(config(line.formatted("${file:value}"))::read)
                .hasMessageContaining("from the file " + folder.resolve("value"))
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void textThatIsNoFileOfTheOperatorsReadsNoFile() throws IOException {
        Path value = Files.writeString(folder.resolve("value"), "x");
        Source source = new Source("request", "${file:" + value + "}", Map.of());

        assertThatThrownBy(() -> source.root().text()).hasMessageContaining("only in a configuration file");
    }

    @Test
    void kubernetesSwapOfTheDataLinkIsAChange() throws IOException {
        mount("..1", "old");
        Files.createSymbolicLink(folder.resolve("value"), Path.of("..data/value"));
        ConfigFile config = config("secret: ${file:value}");
        assertThat(secretOf(config.read()).matches("old")).isTrue();
        assertThat(looks(config)).containsExactly(false, false);

        mount("..2", "new");

        assertThat(looks(config)).containsExactly(false, true);
        assertThat(secretOf(config.read()).matches("new")).isTrue();
    }

    @Test
    void fileThatIsBeingWrittenIsNotTakenEvenIfItIsNewOrTheWriterStartsAfterTheLook() throws IOException {
        ConfigFile config = config("secret: first");
        config.read();
        config("secret: ${file:value}");
        Path value = Files.writeString(folder.resolve("value"), "sec");
        assertThat(config.hasChanged()).isFalse();
        Files.writeString(value, "second");
        assertThat(looks(config)).containsExactly(false, true);

        Files.writeString(value, "thi");

        assertThat(secretOf(config.read()).matches("second")).isTrue();
    }

    @Test
    void vanishedFileIsRefusedOnceAndItsReturnIsAChange() throws IOException {
        Path value = Files.writeString(folder.resolve("value"), "old");
        ConfigFile config = config("secret: ${file:value}");
        config.read();

        Files.delete(value);
        assertThat(looks(config)).containsExactly(false, true);
        assertThatThrownBy(config::read).hasMessageContaining("does not exist");
        assertThat(looks(config)).containsExactly(false, false);

        Files.writeString(value, "old");
        assertThat(looks(config)).containsExactly(false, true);
        assertThat(secretOf(config.read()).matches("old")).isTrue();
    }

    private void mount(String version, String content) throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve(version)).resolve("value"), content);
        Files.move(
                Files.createSymbolicLink(folder.resolve("..tmp"), Path.of(version)),
                folder.resolve("..data"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    private static List<Boolean> looks(ConfigFile config) {
        return List.of(config.hasChanged(), config.hasChanged());
    }

    private ConfigFile config(String line) throws IOException {
        return new ConfigFile(Files.writeString(folder.resolve("jeton.yaml"), CLIENT + line + "\n"), LISTEN);
    }

    private String text(String written, Map<String, String> environment) {
        return new Source("jeton.yaml", written, environment, new ValueFiles(folder.resolve("jeton.yaml")))
                .root()
                .text();
    }

    private static Credential secretOf(Settings settings) {
        return settings.realms().get("a").fileClients().get("app").secrets().get(0);
    }
}
