package dev.jeton.launcher.region;

import dev.jeton.gateway.config.text.Lookalikes;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.SecretVariable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Finds the master key: in the environment or a file named there, or for the embedded broker, in the data folder. */
public final class MasterKeys {
    private static final String VARIABLE = "JETON_MASTER_KEY";
    private static final String HOW = "32 random bytes in base64, as 'openssl rand -base64 32' prints them";

    private MasterKeys() {}

    /** Every node of a cluster must be given the same one. */
    public static MasterKey required() {
        return fromEnvironment()
                .orElseThrow(() -> new Problem("Set " + VARIABLE + ", the same on every node, to " + HOW + ", or "
                        + VARIABLE + "_FILE to a file that holds them."));
    }

    /** Makes one at the first start, and never again: a new key could not read what the old one wrapped. */
    public static MasterKey forEmbedded(DataFolder folder) {
        return fromEnvironment().orElseGet(() -> {
            Path file = folder.path(DataFolder.MASTER_KEY);
            if (!Files.exists(file) && !folder.has(DataFolder.BROKER)) {
                folder.write(DataFolder.MASTER_KEY, MasterKey.generateBase64() + "\n");
            }
            return readKept(file);
        });
    }

    /** For a command, to which a new key would be of no use. {@code dataDir} is that of an embedded broker. */
    public static MasterKey ofExistingRegion(Optional<Path> dataDir) {
        return fromEnvironment()
                .or(() -> dataDir.map(folder -> readKept(folder.resolve(DataFolder.MASTER_KEY))))
                .orElseThrow(() -> new Problem("Set " + VARIABLE + " to the master key that the nodes have, or "
                        + VARIABLE + "_FILE to a file that holds it."));
    }

    private static MasterKey readKept(Path file) {
        if (Files.notExists(file)) {
            throw new Problem("The master key " + file + " is missing; restore it, or set " + VARIABLE + ".");
        }
        return read(file);
    }

    public static MasterKey read(Path file) {
        return parse(TextFile.read(file), "The master key " + file);
    }

    public static Optional<MasterKey> fromEnvironment() {
        return fromEnvironment(VARIABLE);
    }

    public static Optional<MasterKey> fromEnvironment(String variable) {
        return SecretVariable.read(variable).map(given -> parse(given.text(), given.origin()));
    }

    private static MasterKey parse(String text, String name) {
        return MasterKey.parse(text)
                .orElseThrow(() -> new Problem(name + " must be " + HOW
                        + Lookalikes.first(text).stream()
                                .mapToObj(c -> ", but has " + Lookalikes.name(c))
                                .findFirst()
                                .orElse("")
                        + "."));
    }
}
