package dev.jeton.system.harness;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One {@code jeton broker}, which can be stopped and started again on the same port and folder. */
public final class Broker implements AutoCloseable {
    private final Path folder;
    private final int port;
    private final Map<String, String> environment;
    private final Map<String, String> overrides;
    private volatile @Nullable Child child;

    public Broker(Path folder, int port, Map<String, String> environment, Map<String, String> overrides) {
        this.folder = folder;
        this.port = port;
        this.environment = environment;
        this.overrides = overrides;
    }

    public static Broker lone(Path folder, Map<String, String> environment) {
        return new Broker(folder, Product.freePort(), environment, Map.of());
    }

    /** Returns at once. */
    public Broker start() {
        List<String> arguments = new ArrayList<>(List.of("broker", "--port", "" + port, "--data-dir", "data"));
        if (!overrides.isEmpty()) {
            arguments.addAll(List.of(
                    "--broker-config",
                    Product.write(folder.resolve("broker.properties"), overrides)
                            .toString()));
        }
        child = Product.run(folder, environment, arguments);
        return this;
    }

    public Broker awaitReady() {
        process().awaitOutput("is ready");
        return this;
    }

    public Child process() {
        return requireNonNull(child, "not started");
    }

    public String address() {
        return "127.0.0.1:" + port;
    }

    @Override
    public void close() {
        Child started = child;
        if (started != null) {
            started.kill();
        }
    }
}
