package dev.jeton.launcher.mirror;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.processor.kafka.Failures;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Starts the {@code mirror} module in a class loader of its own: MirrorMaker has its own version of Kafka's classes.
 */
final class IsolatedWorker {
    private IsolatedWorker() {}

    static AutoCloseable start(Map<String, String> settings, Set<String> targets, Consumer<String> onFailure) {
        try {
            ClassLoader loader = new URLClassLoader(jars(), ClassLoader.getPlatformClassLoader());
            Thread.currentThread().setContextClassLoader(loader);
            return (AutoCloseable) loader.loadClass("dev.jeton.mirror.Worker")
                    .getConstructor(Map.class, Set.class, Consumer.class)
                    .newInstance(settings, targets, onFailure);
        } catch (ReflectiveOperationException | IOException | URISyntaxException e) {
            throw new Problem("MirrorMaker cannot start: " + Failures.rootCauseOf(e), e);
        }
    }

    private static URL[] jars() throws IOException, URISyntaxException {
        Path own = Path.of(IsolatedWorker.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        List<URL> jars = new ArrayList<>();
        try (DirectoryStream<Path> folder = Files.newDirectoryStream(own.resolveSibling("mirror"), "*.jar")) {
            for (Path jar : folder) {
                jars.add(jar.toUri().toURL());
            }
        }
        return jars.toArray(URL[]::new);
    }
}
