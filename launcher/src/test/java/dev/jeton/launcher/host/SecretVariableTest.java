package dev.jeton.launcher.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecretVariableTest {
    @TempDir
    Path folder;

    @Test
    void secretComesFromTheVariableOrItsFileWithoutTheLineEnd() throws IOException {
        String file = Files.writeString(folder.resolve("secret"), "hunter2\n").toString();

        assertThat(read(Map.of("S", "hunter2\r\n"))).isEqualTo("hunter2");
        assertThat(read(Map.of("S", "", "S_FILE", file))).isEqualTo("hunter2");
        assertThat(read(Map.of("S", "hunter2", "S_FILE", file))).isEqualTo("hunter2");
        assertThatThrownBy(() -> read(Map.of("S", "other", "S_FILE", file)))
                .hasMessage("S and S_FILE give different values; set only one of them.");
    }

    @Test
    void missingFileIsNamedUnlessItsNameMayBeTheSecret() {
        assertThatThrownBy(() -> read(Map.of("S_FILE", folder + "/gone")))
                .hasMessage("S_FILE: Cannot read " + folder + "/gone: it does not exist.");
        assertThatThrownBy(() -> read(Map.of("S_FILE", "/hunter2//x=")))
                .hasMessage("S_FILE: Cannot read the file that it names: it does not exist.");
    }

    private static String read(Map<String, String> environment) {
        return SecretVariable.read("S", environment).orElseThrow().text();
    }
}
