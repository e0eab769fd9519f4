package dev.jeton.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The release's archive, which the build has made. */
public final class Archive {
    public static final String VERSION = System.getProperty("jeton.version");
    public static final Path FILE = Product.CHECKOUT.resolve("launcher/target/jeton-" + VERSION + ".tar.gz");

    private static Path shared;

    private Archive() {}

    /** Returns the installation, which is {@code jeton} in that folder. */
    public static Path unpackInto(Path folder) {
        try (Child tar = new Child(List.of("tar", "xzf", FILE.toString()), Map.of(), folder)) {
            assertThat(tar.awaitExit()).as(tar.output()).isZero();
        }
        return folder.resolve("jeton");
    }

    /** One for all tests that do not change it. */
    public static synchronized Path unpacked() {
        if (shared == null) {
            shared = unpackInto(Shared.folder("archive"));
        }
        return shared;
    }
}
