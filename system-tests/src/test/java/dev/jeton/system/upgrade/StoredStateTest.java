package dev.jeton.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.harness.Release;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.ReleaseOne;
import dev.jeton.system.support.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Isolated;

/** What release one has stored or handed out means the same to this build. */
@Tag("interop")
@Isolated
class StoredStateTest {
    private Node node;

    @AfterEach
    void stop() {
        node.close();
    }

    @TestFactory
    List<DynamicTest> dataFolderOfAStoppedServer() {
        List<DynamicTest> checks = issueInReleaseOne("stopped");
        assertThat(node.process().stop()).isZero();

        node.start().awaitReady();

        return checks;
    }

    @TestFactory
    List<DynamicTest> dataFolderOfAKilledServer() {
        List<DynamicTest> checks = issueInReleaseOne("killed");
        node.process().kill();
        node.start().awaitReady();
        assertThat(node.process().output()).contains("finish-upgrade");
        assertThat(Cli.withMasterKey(node.folder(), 1, "finish-upgrade")).contains("name the region");
        assertThat(Cli.on(node, 0, "finish-upgrade")).contains("now stores new tokens in format 2");
        assertThat(Cli.on(node, 0, "finish-upgrade")).contains("already stores");
        assertThat(node.process().stop()).isZero();
        assertThat(node.start(Release.ONE).process().awaitExit()).isOne();
        assertThat(node.process().output()).contains("is in a format that this release does not know");
        node.start().awaitReady();
        return checks;
    }

    @TestFactory
    List<DynamicTest> export() throws IOException {
        List<DynamicTest> checks = issueInReleaseOne("export");
        String file = node.folder().resolve("backup").toString();
        try (Child export = Release.ONE.run(
                node.folder(),
                Map.of(),
                List.of("export", "--data-dir", node.dataDir().toString(), "--file", file))) {
            assertThat(export.awaitExit()).as(export.output()).isZero();
        }
        node.process().kill();
        Path masterKey = node.dataDir().resolve("master.key");
        String key = Files.readString(masterKey);
        Product.delete(node.dataDir());
        Product.write(masterKey, key);

        Cli.on(node, 0, "import", "--file", file, "--partitions", "2");
        node.start().awaitReady();

        return checks;
    }

    private List<DynamicTest> issueInReleaseOne(String name) {
        node = Realms.embedded(Shared.folder("upgrade-" + name), ReleaseOne.yaml());
        node.start(Release.ONE).awaitReady();
        List<DynamicTest> checks = new ArrayList<>();
        for (Form form : Form.values()) {
            new Credentials(node, form)
                    .issueAll()
                    .forEach((kind, check) -> checks.add(dynamicTest(form + " " + kind, check)));
        }
        return checks;
    }
}
