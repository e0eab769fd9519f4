package dev.jeton.benchmarks.peers;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A new PostgreSQL on loopback, as durable as it ships. */
final class Postgres implements AutoCloseable {
    private final int port = Product.freePort();
    private final Child server;

    Postgres(Path binaries, Path folder, String password) {
        Path data = folder.resolve("postgres");
        Path passwordFile = Product.write(data.resolve("password"), password);
        // It refuses to run as root.
        List<String> asOwner = List.of();
        if ("root".equals(System.getProperty("user.name"))) {
            run(folder, List.of(), "chown", "-R", "postgres", data.toString());
            asOwner = List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups");
        }
        run(
                folder,
                asOwner,
                binaries.resolve("initdb").toString(),
                "-U",
                "postgres",
                "-A",
                "scram-sha-256",
                "--pwfile",
                passwordFile.toString(),
                data + "/data");
        server = start(
                folder,
                asOwner,
                binaries.resolve("postgres").toString(),
                "-D",
                data + "/data",
                "-h",
                "127.0.0.1",
                "-p",
                "" + port,
                "-k",
                "",
                "--shared_buffers=1GB",
                "--max_wal_size=4GB",
                "--max_connections=200");
        server.awaitOutput("ready to accept connections");
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    private static void run(Path folder, List<String> prefix, String... command) {
        try (Child child = start(folder, prefix, command)) {
            if (child.awaitExit() != 0) {
                throw new IllegalStateException(child.output());
            }
        }
    }

    private static Child start(Path folder, List<String> prefix, String... command) {
        return new Child(Stream.concat(prefix.stream(), Stream.of(command)).toList(), Map.of("LC_ALL", "C"), folder);
    }

    @Override
    public void close() {
        server.signal("INT");
        server.awaitExit();
    }
}
