package dev.jeton.system.faults;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One {@code jeton mirror}, which copies one region into another and can be started again. */
final class Mirror implements AutoCloseable {
    private final Path folder;
    private final Map<String, String> environment;
    private final Region source;
    private final Region target;
    private Child child;

    Mirror(Path folder, Map<String, String> environment, Region source, Region target) {
        this.folder = folder;
        this.environment = environment;
        this.source = source;
        this.target = target;
    }

    /** Returns at once. */
    void start() {
        child = Product.run(
                folder,
                environment,
                List.of("mirror", "--region", flagOf(source), "--region", flagOf(target), "--into", target.name()));
    }

    Child process() {
        return child;
    }

    Path folder() {
        return folder;
    }

    Region source() {
        return source;
    }

    private static String flagOf(Region region) {
        return region.name() + "=" + TwoRegions.advertised(region.brokers());
    }

    @Override
    public void close() {
        if (child != null) {
            child.kill();
        }
    }
}
