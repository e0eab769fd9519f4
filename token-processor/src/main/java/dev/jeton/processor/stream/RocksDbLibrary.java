package dev.jeton.processor.stream;

import dev.jeton.processor.kafka.ClusterException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import org.apache.kafka.common.utils.Utils;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;

/**
 * Loads RocksDB's native library without leaving a file behind. RocksDB's own loader unpacks a copy at every start,
 * which stays after a signal or a crash.
 */
final class RocksDbLibrary {
    private RocksDbLibrary() {}

    static void load() {
        try {
            File folder = Files.createTempDirectory("jeton-rocksdb").toFile();
            try {
                NativeLibraryLoader.getInstance().loadLibrary(folder.getPath());
            } finally {
                delete(folder);
            }
        } catch (IOException | UnsatisfiedLinkError e) {
            throw new ClusterException(
                    "RocksDB's library cannot be run from " + System.getProperty("java.io.tmpdir") + " ("
                            + e.getMessage() + "); name another folder with -Djava.io.tmpdir in JETON_JAVA_OPTS.",
                    e);
        }
        RocksDB.loadLibrary();
    }

    // A loaded library needs its file no longer.
    private static void delete(File tree) {
        try {
            Utils.delete(tree);
        } catch (IOException inUse) {
            // Some systems cannot delete a loaded library. The file then stays, which does no harm.
        }
    }
}
