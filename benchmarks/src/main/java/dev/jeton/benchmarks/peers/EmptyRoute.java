package dev.jeton.benchmarks.peers;

import dev.jeton.http.Dispatcher;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import io.micronaut.context.ApplicationContext;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.runtime.server.EmbeddedServer;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Micronaut server that does nothing: the limit of any request. */
@Controller
public final class EmptyRoute {
    @Post
    @Consumes("*/*")
    String answer() {
        return "{}";
    }

    public static Child start(Path folder, int port) {
        // Leaves Jeton's HTTP server off the class path, since its filter would take every request.
        Path server = Path.of(URI.create(Dispatcher.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toString()));
        String classPath = Stream.of(System.getProperty("java.class.path").split(":"))
                .filter(entry -> !Path.of(entry).equals(server))
                .collect(Collectors.joining(":"));
        Child child = new Child(
                List.of(
                        Product.JAVA,
                        "-Xmx320m",
                        "-XX:+UseSerialGC",
                        "-XX:+UseTransparentHugePages",
                        "-cp",
                        classPath,
                        EmptyRoute.class.getName(),
                        "" + port),
                Map.of(),
                folder);
        child.awaitOutput("is ready");
        return child;
    }

    public static void main(String[] args) {
        Map<String, Object> settings = Map.of(
                "micronaut.server.host",
                "127.0.0.1",
                "micronaut.server.port",
                args[0],
                "micronaut.server.date-header",
                false,
                "micronaut.server.netty.use-native-transport",
                true,
                "micronaut.server.netty.parent.prefer-native-transport",
                true,
                "micronaut.netty.event-loops.default.prefer-native-transport",
                true,
                "micronaut.netty.event-loops.default.num-threads",
                Runtime.getRuntime().availableProcessors());

        ApplicationContext.builder()
                .properties(settings)
                .start()
                .getBean(EmbeddedServer.class)
                .start();
        System.out.println("The empty route is ready.");
    }
}
