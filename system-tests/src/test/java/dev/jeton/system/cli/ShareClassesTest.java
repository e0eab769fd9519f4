package dev.jeton.system.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** Runs first, since its archive takes seconds off each process that the other tests start. */
@Order(0)
class ShareClassesTest {
    private static final Path LIB = Product.COMMAND.getParent().resolveSibling("lib");

    private final Path folder = Shared.folder("share-classes");

    @BeforeEach
    void skipWhereJavaCannot() {
        assumeThat(Product.COMMAND.toUri().toString())
                .as("Java 17 archives nothing from a path that a URL must escape")
                .doesNotContain("%");
    }

    @Test
    void archiveIsMadeApartFromTheOperatorsDataAndUsedUntilAJarIsNewer() throws IOException {
        Path data = folder.resolve("real-data");
        Child sharing = Product.run(folder, Map.of("JETON_DATA_DIR", data.toString()), List.of("share-classes"));

        assertThat(sharing.awaitExit()).as(sharing.output()).isZero();
        Path archive = Path.of(sharing.awaitOutput("Wrote (.*)\\.\n").group(1));
        assertThat(data).doesNotExist();
        assertThat(archive.getParent()).isDirectoryNotContaining("glob:**/sharing-*");
        assertThat(sourceOfTheMainClass()).isEqualTo("shared objects file");

        FileTime written = Files.getLastModifiedTime(archive);
        Files.setLastModifiedTime(archive, FileTime.fromMillis(0));
        assertThat(sourceOfTheMainClass()).endsWith("jeton.jar");
        Files.setLastModifiedTime(archive, written);

        Path size = Path.of(archive + ".size");
        Files.writeString(size, Files.size(archive) + 1 + "\n");
        assertThat(sourceOfTheMainClass())
                .as("beside an archive that is too short")
                .endsWith("jeton.jar");
        Files.writeString(size, Files.size(archive) + "\n");
    }

    @Test
    void serverWithoutAnArchiveHasOneWrittenForTheNextStart() throws IOException {
        try (DirectoryStream<Path> archives = Files.newDirectoryStream(LIB, "*.jsa")) {
            archives.forEach(Product::delete);
        }

        try (Node node =
                Realms.embedded(folder.resolve("first"), Realms.yaml()).start().awaitReady()) {
            await().atMost(Duration.ofMinutes(5))
                    .untilAsserted(() -> assertThat(LIB)
                            .isDirectoryContaining("glob:**.jsa")
                            .isDirectoryNotContaining("glob:**/sharing-*"));
            assertThat(node.process().output()).startsWith("Jeton is ready").doesNotContain("WARN");
        }

        assertThat(sourceOfTheMainClass()).isEqualTo("shared objects file");
    }

    private String sourceOfTheMainClass() {
        try (Child jeton = Product.run(folder, Map.of("JETON_JAVA_OPTS", "-Xlog:class+load"), List.of("--version"))) {
            assertThat(jeton.awaitExit()).isZero();
            return jeton.awaitOutput("launcher\\.Jeton source: (.*)\n").group(1);
        }
    }
}
