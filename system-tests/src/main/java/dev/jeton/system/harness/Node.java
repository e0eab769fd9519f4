package dev.jeton.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One {@code jeton serve}, which can be stopped and started again on the same ports and folder. */
public final class Node implements AutoCloseable {
    private final Path folder;
    private final int port;
    private final int internalPort = Product.freePort();
    private final Map<String, String> environment;
    private final List<String> flags;
    private volatile @Nullable Child child;

    public Node(Path folder, Map<String, String> environment, List<String> flags) {
        this(folder, Product.freePort(), environment, flags);
    }

    public Node(Path folder, int port, Map<String, String> environment, List<String> flags) {
        this.port = port;
        this.folder = folder;
        this.environment = environment;
        this.flags = flags;
    }

    /** Returns at once. */
    public Node start() {
        return start(Release.CURRENT);
    }

    /** The same, with that release's command. */
    public Node start(Release release) {
        List<String> arguments = new ArrayList<>(List.of(
                "serve",
                "--data-dir",
                dataDir().toString(),
                "--port",
                "" + port,
                "--internal-port",
                "" + internalPort));
        arguments.addAll(flags);
        child = release.run(folder, environment, arguments);
        return this;
    }

    public Node awaitReady() {
        process().awaitOutput("is ready");
        return this;
    }

    public Child process() {
        return requireNonNull(child, "not started");
    }

    public boolean isRunning() {
        Child started = child;
        return started != null && started.isAlive();
    }

    public Path folder() {
        return folder;
    }

    public Path dataDir() {
        return folder.resolve("data");
    }

    public int port() {
        return port;
    }

    public int internalPort() {
        return internalPort;
    }

    public String url() {
        return "http://127.0.0.1:" + port;
    }

    public String realmUrl(String realm) {
        return url() + "/oauth2/realms/root/realms/" + realm;
    }

    /** The sum of the metric's series whose labels include all of {@code labels}, such as {@code store="cts"}. */
    public double metric(String name, String... labels) {
        return metrics()
                .lines()
                .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
                .filter(line -> Arrays.stream(labels).allMatch(line::contains))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    public String metrics() {
        try (InputStream in = URI.create("http://127.0.0.1:" + internalPort + "/metrics")
                .toURL()
                .openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        Child started = child;
        if (started != null) {
            started.kill();
        }
    }
}
