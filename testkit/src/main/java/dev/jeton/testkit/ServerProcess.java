package dev.jeton.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One {@code jeton serve} in a temporary folder. It never outlives this JVM. */
final class ServerProcess implements AutoCloseable {
    /** Long enough for a checkout's {@code ./jeton}, which may build first. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private static final Pattern READY = Pattern.compile("Jeton is ready at (http[^\\s\\\\\"]+)[\\s\\\\]");

    /** Runs its arguments, and kills them when standard input closes. That happens even if this JVM is killed, when no shutdown hook runs. */
    private static final String WATCHDOG = "exec 3<&0; (read -r _ <&3; kill -9 $$ 2>/dev/null) & exec \"$@\" 3<&-";

    private final Path folder;
    private final Process process;
    private final Thread onExit = new Thread(this::discard, "jeton-testkit-exit");

    private ServerProcess(Configuration configuration, Map<String, String> variables) throws IOException {
        String command = command();
        folder = Files.createTempDirectory("jeton-testkit-");
        ProcessBuilder builder = new ProcessBuilder(
                        "sh",
                        "-c",
                        WATCHDOG,
                        "sh",
                        command,
                        "serve",
                        "--config",
                        configuration.toFile(folder).toString(),
                        "--data-dir",
                        folder.resolve("data").toString(),
                        "--port",
                        "0")
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile());
        Map<String, String> environment = builder.environment();
        // A developer's own JETON_KAFKA, say, would point the tests at a real deployment.
        environment.keySet().removeIf(name -> name.startsWith("JETON_"));
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        // It lives for seconds: compile quickly, and write nothing into the installation.
        environment.put("JETON_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Djeton.shareClasses=false");
        environment.putAll(variables);
        process = builder.start();
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    /** Returns once it is ready. If it refuses to start, the exception has its reason. */
    static ServerProcess start(Configuration configuration, Map<String, String> variables) {
        ServerProcess server;
        try {
            server = new ServerProcess(configuration, variables);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot start Jeton.", e);
        }
        try {
            server.await(() -> READY.matcher(server.output()).find());
            return server;
        } catch (RuntimeException e) {
            server.close();
            throw e;
        }
    }

    private static String command() {
        String named = System.getProperty("jeton.command");
        Stream<Path> candidates = named != null
                ? Stream.of(Path.of(named))
                : Stream.of(System.getenv().getOrDefault("PATH", "").split(":", -1))
                        .map(folder -> Path.of(folder, "jeton"));
        return candidates
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst()
                .map(file -> file.toAbsolutePath().toString())
                .orElseThrow(() -> new IllegalStateException(
                        (named != null ? named + " is not an executable file." : "There is no jeton on the PATH.")
                                + " Set the system property jeton.command to an installation's bin/jeton."));
    }

    URI url() {
        return URI.create(
                READY.matcher(output()).results().findFirst().orElseThrow().group(1));
    }

    String output() {
        try {
            return new String(Files.readAllBytes(folder.resolve("output")), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void pause() {
        signal("STOP");
    }

    /** Returns once it is ready again. */
    void resume() {
        signal("CONT");
        URI health = url().resolve("/health/ready");
        await(() -> Http.get(health).statusCode() == 200);
    }

    private void signal(String name) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
            if (kill.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("Jeton has exited:\n" + output());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void await(BooleanSupplier ready) {
        long start = System.nanoTime();
        while (!ready.getAsBoolean()) {
            if (!process.isAlive()) {
                throw new IllegalStateException("Jeton has exited:\n" + output());
            }
            if (System.nanoTime() - start > PATIENCE.toNanos()
                    || Thread.currentThread().isInterrupted()) {
                throw new IllegalStateException("Jeton did not become ready:\n" + output());
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(25));
        }
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(onExit);
        discard();
    }

    // A clean stop would only spend seconds on data that is deleted next.
    private void discard() {
        process.destroyForcibly().onExit().join();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
