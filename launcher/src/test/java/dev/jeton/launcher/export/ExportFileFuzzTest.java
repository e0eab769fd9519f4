package dev.jeton.launcher.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.ExportHeader;
import dev.jeton.schemas.internal.Stored;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/** The input is laid over a real export by exclusive or, so the fuzzer alters a file that it could never sign. */
class ExportFileFuzzTest {
    private static final MasterKey MASTER = MasterKey.parse(
                    Base64.getEncoder().encodeToString("0123456789abcdefghijklmnopqrstuv".getBytes(UTF_8)))
            .orElseThrow();

    @TempDir
    static Path folder;

    private static byte[] original;

    @BeforeAll
    static void export() throws IOException {
        Path file = folder.resolve("original");
        ExportHeader header = ExportHeader.newBuilder()
                .setVersion(Format.VERSION)
                .setMasterKeyId(MASTER.id())
                .build();
        ExportFile.write(
                file,
                MASTER,
                header,
                List.of(Entry.newBuilder().setValue(Stored.getDefaultInstance()).build())
                        .iterator());
        original = Files.readAllBytes(file);
    }

    // No change; a header of 2 GiB; a newer format; a header of nested groups; and a file cut after its first line.
    static Stream<Named<byte[]>> seeds() {
        String firstLine = "\0".repeat(13);
        return Stream.of(
                        "\0",
                        "\0" + firstLine + "\377\377\377\377\7",
                        "\0" + firstLine + "\0\0\100",
                        "\0" + firstLine + "\200<<{>>",
                        "\15")
                .map(seed -> seed.getBytes(ISO_8859_1))
                .map(seed -> Named.of(seed.length + " bytes", seed));
    }

    @MethodSource("seeds")
    @FuzzTest
    void onlyTheUnalteredFileOpens(byte[] input) throws Exception {
        Fuzzing.checkBytes(input, change -> {
            byte[] altered = alter(change);
            Path file = Files.write(folder.resolve("altered"), altered);
            if (Arrays.equals(altered, original)) {
                List<Entry> entries = new ArrayList<>();
                ExportFile.open(file, MASTER).forEach(entries::add);
                assertThat(entries).hasSize(1);
            } else {
                assertThatThrownBy(() -> ExportFile.open(file, MASTER)).isInstanceOf(Problem.class);
            }
        });
    }

    // A first byte other than zero is the length to cut the file to.
    private static byte[] alter(byte[] change) {
        byte[] altered = Arrays.copyOf(original, Math.max(original.length, change.length - 1));
        for (int i = 1; i < change.length; i++) {
            altered[i - 1] ^= change[i];
        }
        return change.length == 0 || change[0] == 0 ? altered : Arrays.copyOf(altered, change[0] & 0xff);
    }
}
