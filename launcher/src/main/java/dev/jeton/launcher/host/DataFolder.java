package dev.jeton.launcher.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.schemas.Format;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.utils.Utils;

/** The folder that one process keeps its files in. Whatever Jeton creates there, only the owner can read. */
public final class DataFolder implements AutoCloseable {
    public static final String CONFIG = "jeton.yaml";
    public static final String MASTER_KEY = "master.key";
    public static final String BROKER = "kafka";
    public static final String STATE = "state";
    public static final String BROKER_CLIENT = "kafka-client.properties";

    public static final String LAST_CONFIG = "last-config";

    /** What {@link #LAST_CONFIG} has after a start with the folder's own file. It is no path, so that the folder can be moved. */
    public static final String OWN_CONFIG = "";

    private static final String NODE_ID = "node-id";
    private static final String FORMAT = "format";

    private final Path root;
    private final FileChannel lock;

    private DataFolder(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    /** Creates the folder if need be, and holds it until this process ends. */
    public static DataFolder lock(Path root) {
        return tryLock(root)
                .orElseThrow(() -> new Problem("The data folder " + root
                        + " is in use by another Jeton; stop that one, or choose another with --data-dir."));
    }

    /** Empty if another process holds it. */
    public static Optional<DataFolder> tryLock(Path root) {
        try {
            Files.createDirectories(root, ownerOnly("rwx------"));
            FileChannel channel = FileChannel.open(
                    root.resolve("lock"),
                    Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                    ownerOnly("rw-------"));
            if (channel.tryLock() == null) {
                channel.close();
                return Optional.empty();
            }
            DataFolder folder = new DataFolder(root, channel);
            folder.checkFormat();
            return Optional.of(folder);
        } catch (IOException e) {
            throw Problem.with("use the data folder", root, e);
        }
    }

    private void checkFormat() {
        if (!has(FORMAT)) {
            raiseFormat();
        }
        String version = TextFile.read(path(FORMAT)).strip();
        if (!Set.of(String.valueOf(Format.VERSION), String.valueOf(Format.STORE_VERSION))
                .contains(version)) {
            throw new Problem(
                    version.matches("\\d+")
                            ? "The data folder " + root
                                    + " is in a format that this release does not know; upgrade Jeton."
                            : "The file " + path(FORMAT)
                                    + " is damaged; delete it if this release last used the folder.");
        }
    }

    /** Has release one refuse this folder. It would restore batches of lone tokens without deriving their entries. */
    public void raiseFormat() {
        raiseFormatOf(root);
    }

    /** The same for a folder that another process may hold. */
    public static void raiseFormatOf(Path root) {
        write(root, FORMAT, Format.STORE_VERSION + "\n");
    }

    public Path path(String name) {
        return root.resolve(name);
    }

    public boolean has(String name) {
        return Files.exists(path(name));
    }

    /** The file that the folder's last start has named with {@code --config}, if any. It needs no lock. */
    public static Optional<String> lastConfigOf(Path root) {
        return read(root, LAST_CONFIG).filter(named -> !named.equals(OWN_CONFIG));
    }

    public Optional<String> lastConfig() {
        return lastConfigOf(root);
    }

    /** The text of a short file of Jeton's own, if it is there. A damaged one reads as some other text. */
    public Optional<String> read(String name) {
        return read(root, name);
    }

    private static Optional<String> read(Path root, String name) {
        Path file = root.resolve(name);
        try {
            return Files.exists(file)
                    ? Optional.of(new String(Files.readAllBytes(file), UTF_8).strip())
                    : Optional.empty();
        } catch (IOException e) {
            throw Problem.with("read", file, e);
        }
    }

    /** A positive number by which other gateways know this one across restarts. A lost one is made anew. */
    public int nodeId() {
        return read(NODE_ID)
                .filter(text -> text.matches("[1-9]\\d{0,8}"))
                .map(Integer::valueOf)
                .orElseGet(() -> {
                    int id = 1 + new SecureRandom().nextInt(999_999_999);
                    write(NODE_ID, id + "\n");
                    return id;
                });
    }

    public Path subfolder(String name) {
        try {
            return Files.createDirectories(path(name), ownerOnly("rwx------"));
        } catch (IOException e) {
            throw Problem.with("create", path(name), e);
        }
    }

    /** Writes the file whole or not at all, and durably: tokens are worthless without the key that a crash lost. */
    public void write(String name, String content) {
        write(root, name, content);
    }

    private static void write(Path root, String name, String content) {
        try {
            Path draft = Files.createTempFile(root, name, ".tmp", ownerOnly("rw-------"));
            Files.writeString(draft, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(draft, root.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            Utils.flushDir(root);
        } catch (IOException e) {
            throw Problem.with("write", root.resolve(name), e);
        }
    }

    public void replace(String name, String with) {
        write(name, TextFile.read(path(with)));
        try {
            Files.delete(path(with));
        } catch (IOException e) {
            throw Problem.with("delete", path(with), e);
        }
    }

    private static FileAttribute<?>[] ownerOnly(String permissions) {
        return FileSystems.getDefault().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
