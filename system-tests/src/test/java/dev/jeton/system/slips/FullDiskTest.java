package dev.jeton.system.slips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Tag("interop")
@Isolated
class FullDiskTest {
    private final Path folder = Shared.folder("full-disk");

    @Test
    void fullDiskIsNamedAndLosesNothing() throws IOException {
        try (Node node = Realms.embedded(folder, Witnesses.CONFIG)) {
            String disk = Files.createDirectories(node.dataDir()).toString();
            assumeTrue(
                    run("mount", "-t", "tmpfs", "-o", "size=200m", "tmpfs", disk) == 0,
                    "this user may mount a small disk");
            try {
                Witnesses witnesses = new Witnesses().add(node.start().awaitReady());
                Path filler = node.dataDir().resolve("filler");
                assertThatThrownBy(() -> fill(filler)).hasMessageContaining("No space left");

                assertThat(node.process().awaitExit()).isOne();
                assertThat(node.process().output()).containsPattern("jeton: .*disk.* is full");
                assertThat(Witnesses.refusalOf(node)).contains("is full");
                Files.delete(filler);
                witnesses.assertAllHold(node.start().awaitReady());
            } finally {
                node.close();
                run("umount", disk);
            }
        }
    }

    private static void fill(Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            for (int page = 0; page < 100_000; page++) {
                out.write(new byte[4_096]);
            }
        }
    }

    private int run(String... command) {
        return new Child(List.of(command), Map.of(), folder).awaitExit();
    }
}
