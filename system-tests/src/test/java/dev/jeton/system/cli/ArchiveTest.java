package dev.jeton.system.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Archive;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Shared;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the release's archive holds. The guides' tests run it. */
class ArchiveTest {
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]++)");

    private final Path home = Archive.unpacked();

    @Test
    void everyLinkOfTheManualLeadsToAFileInIt() throws IOException {
        List<Path> targets = new ArrayList<>();
        for (Path page : files(home, ".md")) {
            String prose = Files.readString(page).replaceAll("(?ms)^ *```.*?^ *```$", "");
            LINK.matcher(prose)
                    .results()
                    .forEach(link ->
                            targets.add(page.resolveSibling(link.group(1)).normalize()));
        }

        assertThat(targets)
                .anyMatch(target -> target.endsWith("events.proto"))
                .filteredOn(target -> !target.startsWith(home) || !Files.exists(target))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"lib, jeton-launcher, jeton.jar", "lib/mirror, jeton-mirror, jeton-mirror-"})
    @DisabledIfSystemProperty(
            named = "jeton.maven",
            matches = "offline=true",
            disabledReason = "Offline, Maven skips the plugin that writes it.")
    void billOfMaterialsHasExactlyTheJars(String folder, String name, String own) throws Exception {
        List<String> listed = new ObjectMapper()
                .readTree(home.resolve("sbom/" + name + ".cdx.json").toFile())
                .get("components")
                .valueStream()
                .flatMap(component -> component.path("hashes").valueStream())
                .filter(hash -> hash.get("alg").asText().equals("SHA-256"))
                .map(hash -> hash.get("content").asText())
                .toList();
        Map<String, String> jars = new HashMap<>();
        for (Path jar : files(home.resolve(folder), ".jar")) {
            if (jar.getParent().endsWith(folder)
                    && !jar.getFileName().toString().startsWith(own)) {
                jars.put(
                        HexFormat.of()
                                .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(jar))),
                        jar.getFileName().toString());
            }
        }

        assertThat(listed)
                .extracting(hash -> jars.getOrDefault(hash, hash))
                .containsExactlyInAnyOrderElementsOf(jars.values());
    }

    /** The last column has those that are loaded by name: services, beans, native code, and Kafka's OAUTHBEARER. */
    @ParameterizedTest
    @Tag("slow")
    @CsvSource({
        "lib, jackson-datatype-.*|jose4j.*|micronaut-(aop|jackson).*|netty-transport-native-epoll.*",
        "lib/mirror, jose4j.*|slf4j-simple.*"
    })
    void everyJarIsUsed(String folder, String byName) throws IOException {
        List<Path> jars = files(home.resolve(folder), ".jar").stream()
                .filter(jar -> jar.getParent().endsWith(folder))
                .toList();
        List<String> arguments = new ArrayList<>(
                List.of("--recursive", "-summary", "--multi-release", "17", "--ignore-missing-deps", "--class-path"));
        arguments.add(jars.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
        jars.stream()
                .filter(jar -> jar.getFileName().toString().startsWith("jeton"))
                .forEach(own -> arguments.add(own.toString()));
        StringWriter reached = new StringWriter();

        int status = ToolProvider.findFirst("jdeps")
                .orElseThrow()
                .run(new PrintWriter(reached), new PrintWriter(reached), arguments.toArray(String[]::new));

        assertThat(status).as(reached.toString()).isZero();
        assertThat(jars)
                .map(jar -> jar.getFileName().toString())
                .filteredOn(name -> !name.matches(byName) && !reached.toString().contains(name))
                .isEmpty();
    }

    @Test
    void nothingInItBearsTheTimeOfTheBuild() throws IOException {
        FileTime fixed = Files.getLastModifiedTime(home.resolve("README.md"));
        assertThat(fixed).isNotEqualTo(Files.getLastModifiedTime(Product.CHECKOUT.resolve("README.md")));
        assertThat(files(home, ".jar"))
                .allSatisfy(jar -> assertThat(Files.getLastModifiedTime(jar)).isEqualTo(fixed));

        try (ZipFile jar = new ZipFile(home.resolve("lib/jeton.jar").toFile())) {
            assertThat(jar.stream().map(ZipEntry::getTimeLocal))
                    .containsOnly(LocalDateTime.ofInstant(fixed.toInstant(), ZoneOffset.UTC));
        }
    }

    @Test
    void commandAndChartHaveTheVersion() throws IOException {
        assertThat(Cli.withMasterKey(Shared.folder("version"), 0, "--version"))
                .isEqualTo("Jeton " + Archive.VERSION + "\n");
        assertThat(Files.readAllLines(home.resolve("deploy/helm/Chart.yaml")))
                .contains("version: " + Archive.VERSION, "appVersion: " + Archive.VERSION);
    }

    private static List<Path> files(Path folder, String suffix) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> file.toString().endsWith(suffix)).toList();
        }
    }
}
