package dev.jeton.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigFileTest {
    @Test
    void fileIsTakenUpOnlyOnceItStandsStillAndAMistakeIsReportedOnce(@TempDir Path folder) throws IOException {
        Path path = Files.writeString(folder.resolve("jeton.yaml"), "realms: {a: {}}");
        ConfigFile file = new ConfigFile(path, URI.create("http://127.0.0.1"));
        file.read();
        assertThat(file.hasChanged()).isFalse();

        Files.writeString(path, "realms:\n  b:\n");
        assertThat(file.hasChanged()).isFalse();
        Files.writeString(path, "realms:\n  b:\n  c:\n");
        assertThat(List.of(file.hasChanged(), file.hasChanged())).containsExactly(false, true);
        assertThat(file.read().realms()).containsOnlyKeys("b", "c");

        Files.delete(path);
        assertThat(List.of(file.hasChanged(), file.hasChanged())).containsExactly(false, true);
        assertThatThrownBy(file::read).hasMessageContaining("does not exist");
        assertThat(file.hasChanged()).isFalse();
    }
}
