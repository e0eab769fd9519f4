package dev.jeton.system.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Archive;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Shared;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
    private final Path folder = Shared.folder("cli");

    @Test
    void firstRunFromTheArchivePrintsCurlCommandsThatWork(@TempDir Path elsewhere) throws Exception {
        Path home = elsewhere.resolve("a folder's name");
        Archive.unpackInto(home);
        Map<String, String> environment = new HashMap<>(Product.SHORT_LIVED);
        environment.put("JETON_PORT", String.valueOf(Product.freePort()));
        Path temporary = Files.createDirectory(home.resolve("tmp"));
        environment.merge("JETON_JAVA_OPTS", " -Djava.io.tmpdir=tmp", String::concat);

        try (Child jeton = new Child(List.of(home.resolve("jeton/jeton").toString(), "serve"), environment, home)) {
            jeton.awaitOutput("(?s)curl .*curl .*\n");

            String config = Files.readString(home.resolve("jeton-data/jeton.yaml"));
            String secret = config.split("secret: \"", 2)[1].substring(0, 64);
            assertThat(jeton.output())
                    .doesNotContain(secret)
                    .contains(":" + environment.get("JETON_PORT") + "/console/ (sign in as admin");
            assertThat(jeton.output().lines()).hasSizeLessThan(16);
            List<String> tokens = new ArrayList<>();
            for (String command : jeton.output()
                    .lines()
                    .filter(line -> line.startsWith("  curl "))
                    .toList()) {
                Child curl = new Child(List.of("sh", "-c", command + " --silent --noproxy '*'"), Map.of(), folder);
                assertThat(curl.awaitExit()).isZero();
                tokens.add((String) JSONObjectUtils.parse(curl.output()).get("access_token"));
                App app = new App(command.replaceAll(".* (\\S+)/access_token", "$1"), "demo-app", secret);
                assertThat(app.isActive(tokens.get(tokens.size() - 1))).isTrue();
            }
            assertThat(tokens).map(token -> token.split("\\.").length).containsExactly(1, 3);
            for (String name :
                    List.of("", "jeton.yaml", "master.key", "demo.curl", "kafka", "kafka-client.properties", "logs")) {
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(
                                home.resolve("jeton-data").resolve(name))))
                        .as(name)
                        .endsWith("------");
            }
            assertThat(jeton.stop()).isZero();
            assertThat(temporary).isEmptyDirectory();
        }
    }

    @Test
    void serveAndCheckConfigSayTheSameAboutAWrongFile() {
        String file = Product.write(folder.resolve("wrong.yaml"), "realms:\n  alpha:\n    tokenStorge: client-side\n")
                .toString();
        String expected =
                "jeton: " + file + ":3: realms.alpha.tokenStorge: this key is not known. Did you mean tokenStorage?";

        assertThat(failureOf(Map.of(), "check-config", "--config", file)).isEqualTo(expected);
        assertThat(failureOf(Map.of(), "serve", "--port", "0", "--config", file))
                .isEqualTo(expected);
        assertThat(folder.resolve("jeton-data")).doesNotExist();
    }

    @Test
    void takenPortIsOneSentence() {
        assertThat(failureOf(Map.of(), "serve", "--port", "" + Shared.server().port()))
                .contains("Cannot listen on 127.0.0.1:", "--port");
        assertThat(folder.resolve("jeton-data")).doesNotExist();
    }

    @Test
    void lockedDataFolderIsOneSentenceAndItsOwnerIsUnharmed() {
        assertThat(failureOf(
                        Map.of(),
                        "serve",
                        "--port",
                        "0",
                        "--data-dir",
                        Shared.server().dataDir().toString()))
                .contains("in use by another Jeton");

        App app = Shared.app(Form.SERVER, "app");
        assertThat(app.isActive(app.token())).isTrue();
    }

    @Test
    void unreachableBrokerIsOneSentence() {
        String address = "127.0.0.1:" + Product.freePort();
        String config = Product.write(folder.resolve("jeton.yaml"), "realms: {alpha: {}}")
                .toString();
        Map<String, String> key = Map.of("JETON_MASTER_KEY", Base64.getEncoder().encodeToString(new byte[32]));

        assertThat(failureOf(key, "serve", "--port", "0", "--config", config, "--kafka", address))
                .contains("No Kafka broker answers at " + address);
        assertThat(failureOf(key, "serve", "--port", "0", "--config", config, "--kafka", "no-port"))
                .contains("no-port");
        assertThat(failureOf(Map.of(), "serve", "--kafka", address)).contains("Set JETON_MASTER_KEY");
        assertThat(failureOf(Map.of("JETON_MASTER_KEY", "c2hvcnQ="), "serve", "--kafka", address))
                .contains("must be 32 random bytes")
                .doesNotContain("c2hvcnQ");
    }

    @Test
    void printedHashesAreAcceptedInAConfiguration() {
        Child slow = Product.run(folder, Map.of(), List.of("hash-secret")).input("a password\r\n");
        Child fast = Product.run(folder, Map.of(), List.of("hash-secret", "--generate"));
        String yaml = "realms: {a: {users: {u: {passwordHash: '%s'}}, clients: {c: {secretHash: '%s'}}}}"
                .formatted(
                        slow.awaitOutput("(\\S+)\n").group(1),
                        fast.awaitOutput("secretHash: (\\S+)\n").group(1));

        Child check = Product.run(
                folder,
                Map.of(
                        "JETON_CONFIG",
                        Product.write(folder.resolve("hashed.yaml"), yaml).toString()),
                List.of("check-config"));

        assertThat(check.awaitExit()).as(check.output()).isZero();
        assertThat(Credential.parse(slow.output().strip()).matches("a password"))
                .isTrue();
    }

    private String failureOf(Map<String, String> environment, String... arguments) {
        try (Child jeton = Product.run(folder, Product.shortLived(environment), List.of(arguments))) {
            assertThat(jeton.awaitExit()).isOne();
            assertThat(jeton.output()).hasLineCount(1);
            return jeton.output().strip();
        }
    }
}
