package dev.jeton.system.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The distribution that the build has made. */
public final class Product {
    public static final Path CHECKOUT =
            Path.of(System.getProperty("jeton.checkout", ".")).toAbsolutePath().normalize();
    public static final Path COMMAND = CHECKOUT.resolve("launcher/target/dist/jeton/bin/jeton");

    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** For processes that live seconds, where the optimising compiler only takes time from the others. */
    public static final Map<String, String> SHORT_LIVED = Map.of("JETON_JAVA_OPTS", "-XX:TieredStopAtLevel=1");

    // Below the range that the system hands out, so that no outgoing connection takes a port while its server is down.
    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(12_000 + (int) (ProcessHandle.current().pid() % 90) * 200);

    private Product() {}

    public static Child run(Path folder, Map<String, String> environment, List<String> arguments) {
        return new Child(
                Stream.concat(Stream.of(COMMAND.toString()), arguments.stream()).toList(), environment, folder);
    }

    /** These variables, and {@link #SHORT_LIVED}. */
    public static Map<String, String> shortLived(Map<String, String> variables) {
        Map<String, String> all = new HashMap<>(SHORT_LIVED);
        all.putAll(variables);
        return all;
    }

    public static int freePort() {
        try (ServerSocket probe = new ServerSocket(NEXT_PORT.incrementAndGet(), 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException taken) {
            return freePort();
        }
    }

    public static void delete(Path tree) {
        try (Stream<Path> files = Files.exists(tree) ? Files.walk(tree) : Stream.empty()) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.toAbsolutePath().getParent());
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path write(Path file, Map<String, String> properties) {
        return write(
                file, properties.entrySet().stream().map(entry -> entry + "\n").collect(Collectors.joining()));
    }
}
