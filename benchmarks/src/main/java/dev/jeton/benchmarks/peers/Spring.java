package dev.jeton.benchmarks.peers;

import dev.jeton.benchmarks.load.Target;
import dev.jeton.benchmarks.load.WebClient;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** The {@code spring-peer} module, on a database of its own. */
public final class Spring implements Server {
    private final int port = Product.freePort();
    private final String secret = UUID.randomUUID().toString();
    private final Postgres database;
    private final Child server;

    public Spring(Path postgres, Path folder) throws IOException {
        database = new Postgres(postgres, folder, secret);
        Path built = Product.CHECKOUT.resolve("benchmarks/spring-peer/target");
        String classPath = built.resolve("classes") + ":" + Files.readString(built.resolve("classpath"));
        List<String> command = new ArrayList<>(
                List.of(Product.JAVA, "-Xms1g", "-Xmx1g", "-XX:+UseParallelGC", "-XX:+UseTransparentHugePages"));
        command.addAll(NativeProvider.javaOptions(folder));
        command.addAll(List.of(
                "-cp",
                classPath,
                "dev.jeton.peer.SpringPeer",
                "--server.port=" + port,
                "--spring.datasource.url=" + database.url()));
        server = new Child(command, Map.of("SECRET", secret), folder);
        server.awaitOutput("Started SpringPeer");
        NativeProvider.requireLoadedIn(server);
    }

    @Override
    public Optional<Target> target(String form) {
        String base = "http://127.0.0.1:" + port + "/oauth2/";
        // Spring refuses two clients with one secret.
        return Optional.of(new Target(
                URI.create(base + "token"),
                URI.create(base + "introspect"),
                form,
                form.equals("reference") ? secret : secret + "-" + form));
    }

    @Override
    public boolean refreshes() {
        return false;
    }

    @Override
    public WebClient webClient() throws IOException {
        return new WebClient("http://127.0.0.1:" + port, "web", secret + "-web", secret);
    }

    @Override
    public void close() {
        server.close();
        database.close();
    }
}
