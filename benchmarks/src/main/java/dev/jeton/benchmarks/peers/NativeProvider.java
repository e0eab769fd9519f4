package dev.jeton.benchmarks.peers;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import java.util.stream.Stream;

/** Gives a peer the native crypto provider that Jeton ships, as the first of its JVM's. */
final class NativeProvider {
    private static final String MODULE = "com.amazon.corretto.crypto.provider";

    private NativeProvider() {}

    static List<String> javaOptions(Path folder) throws IOException {
        StringBuilder providers =
                new StringBuilder("security.provider.1=" + MODULE + ".AmazonCorrettoCryptoProvider\n");
        Provider[] usual = Security.getProviders();
        for (int i = 0; i < usual.length; i++) {
            providers
                    .append("security.provider.")
                    .append(i + 2)
                    .append('=')
                    .append(usual[i].getName())
                    .append('\n');
        }
        Path properties = Product.write(folder.resolve("security.properties"), providers.toString());
        try (DirectoryStream<Path> jars = Files.newDirectoryStream(
                Product.COMMAND.resolveSibling("../lib").normalize(), "AmazonCorrettoCryptoProvider-*.jar")) {
            return List.of(
                    "--module-path=" + jars.iterator().next(),
                    "--add-modules=" + MODULE,
                    "-Djava.security.properties=" + properties);
        }
    }

    /** A JVM passes over a provider that it cannot load, without a word. Linux only. */
    static void requireLoadedIn(Child peer) throws IOException {
        ProcessHandle started = ProcessHandle.of(peer.pid()).orElseThrow();
        // A start script may run the JVM as its child.
        for (ProcessHandle process :
                Stream.concat(Stream.of(started), started.descendants()).toList()) {
            if (Files.readString(Path.of("/proc", String.valueOf(process.pid()), "maps"))
                    .contains("libamazonCorrettoCryptoProvider")) {
                return;
            }
        }
        throw new IOException("the peer has not loaded the native crypto provider");
    }
}
