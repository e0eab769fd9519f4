package dev.jeton.system.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Processes;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Jobs that take long say how far they have come. */
@OwnServers
@Tag("slow")
class ProgressTest {
    @RegisterExtension
    final Processes processes = new Processes();

    @Test
    void exportImportCatchingUpAndRestoringAllReport() throws Exception {
        Node source = processes.own(Realms.node(Shared.folder("progress-source"), Realms.yaml())
                .start()
                .awaitReady());
        App app = new App(source, Form.SERVER.realm(), "app");
        // Each token is an entry, and so is its grant.
        IntStream.range(0, 7_000).parallel().forEach(any -> app.token());
        String file = source.folder().resolve("export").toString();

        assertThat(Cli.withMasterKey(
                        source.folder(),
                        0,
                        "export",
                        "--data-dir",
                        source.dataDir().toString(),
                        "--file",
                        file))
                .containsPattern("Exporting: 1\\d{4} entries so far.\n(?s).*Exported");
        source.close();

        String kafka = processes
                .own(Broker.lone(Shared.folder("progress-broker"), Product.SHORT_LIVED)
                        .start()
                        .awaitReady())
                .address();
        Node target = processes.own(Realms.node(Shared.folder("progress-target"), Realms.yaml(), "--kafka", kafka));
        assertThat(Cli.withMasterKey(
                        source.folder(), 0, "import", "--kafka", kafka, "--partitions", "1", "--file", file))
                .containsPattern("Importing: 10000 entries so far, [67]\\d% of the file");
        assertThat(target.start().awaitReady().process().output()).contains("Partition 0 is catching up with its log");

        target.process().stop();
        Product.delete(target.dataDir().resolve("state"));
        assertThat(target.start().awaitReady().process().output())
                .containsPattern("Restoring the stores from Kafka: \\d+%(?s).*The stores are restored");

        Node standby = processes.own(Realms.node(Shared.folder("progress-standby"), Realms.yaml(), "--kafka", kafka));
        standby.start()
                .process()
                .awaitOutput(
                        "Restoring the standbys from Kafka: at most \\d+ records(?s).*The standbys have caught up");
    }
}
