package dev.jeton.launcher.install;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MINUTES;

import dev.jeton.gateway.config.text.Problem;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code jeton share-classes}: notes which classes a throwaway server loads, and has the JVM archive them. */
@Command(
        name = "share-classes",
        description = "Archive this installation's classes for this Java, which makes every later start faster.")
public final class ShareClassesCommand implements Callable<Integer> {
    static final String UNLESS_BUSY = "--unless-busy";

    private static final String CLASS_LIST = "classes.txt";
    private static final String DRAFT = "classes.jsa";
    private static final boolean LINKS_AHEAD = Runtime.version().feature() >= 25;

    @Option(
            names = UNLESS_BUSY,
            hidden = true,
            description = "Do nothing if another process is at it, instead of waiting.")
    private boolean unlessBusy;

    static Path archive() {
        String named = System.getProperty("jeton.classArchive");
        if (named == null) {
            throw new Problem("Run share-classes through bin/jeton, which chooses where the archive goes.");
        }
        return Path.of(named);
    }

    @Override
    public Integer call() throws InterruptedException {
        Path archive = archive();
        Path lib = requireNonNull(archive.getParent());
        try (FileChannel turn = FileChannel.open(lib.resolve("sharing.lock"), CREATE, WRITE);
                FileLock held = unlessBusy ? turn.tryLock() : turn.lock()) {
            if (held != null) {
                write(archive, lib);
                System.out.println("Wrote " + archive + ".");
            }
        } catch (IOException e) {
            throw Problem.with("write a class archive in", lib, e);
        }
        return CommandLine.ExitCode.OK;
    }

    private static void write(Path archive, Path lib) throws IOException, InterruptedException {
        // Beside the archive, so that the move is atomic and no other user can slip classes in.
        Path scratch = lib.resolve("sharing-scratch");
        // A run that was stopped has left its own.
        Utils.delete(scratch.toFile());
        Files.createDirectory(
                scratch, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        try {
            listClasses(lib.resolveSibling("bin/jeton"), scratch);
            dump(lib.resolve("jeton.jar"), scratch);
            Path draft = scratch.resolve(DRAFT);
            // On the disk before it has its name, since the JVM trusts what it finds there.
            Utils.flushFileIfExists(draft);
            Files.writeString(Path.of(archive + ".size"), Files.size(draft) + "\n");
            Files.move(draft, archive, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Utils.delete(scratch.toFile());
        }
    }

    private static void listClasses(Path jeton, Path scratch) throws IOException, InterruptedException {
        ProcessBuilder builder = apart(List.of(jeton.toString(), "serve", "--port", "0"), scratch);
        builder.environment()
                .put(
                        "JETON_JAVA_OPTS",
                        "-Djeton.shareClasses=false -Xshare:off -XX:TieredStopAtLevel=1 -Djava.io.tmpdir=. -XX:DumpLoadedClassList="
                                + CLASS_LIST);
        Process server = start(builder);
        try (BufferedReader output = server.inputReader()) {
            String last = "";
            while (!last.startsWith("Jeton is ready")) {
                String line = output.readLine();
                if (line == null) {
                    throw new Problem("The trial server did not start: " + last);
                }
                last = line;
            }
            // Through its handle, which leaves its output open while it stops.
            server.toHandle().destroy();
            server.waitFor();
        } finally {
            server.destroyForcibly();
        }
    }

    private static void dump(Path jar, Path scratch) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xshare:dump",
                "-XX:SharedClassListFile=" + CLASS_LIST,
                "-XX:SharedArchiveFile=" + DRAFT,
                "-cp",
                jar.toString(),
                // As bin/jeton has them, or the JVM would find that the archive does not fit.
                "-XX:+UseSerialGC",
                "--enable-native-access=ALL-UNNAMED"));
        if (LINKS_AHEAD) {
            command.add("-XX:+AOTClassLinking");
        }
        Path list = scratch.resolve(CLASS_LIST);
        Files.write(
                list,
                Files.readAllLines(list, ISO_8859_1).stream()
                        .filter(ShareClassesCommand::canBeArchived)
                        .toList(),
                ISO_8859_1);
        Process java = start(apart(command, scratch).redirectOutput(ProcessBuilder.Redirect.DISCARD));
        if (java.waitFor() != 0) {
            throw new Problem("This Java could not archive the classes (exit status " + java.exitValue()
                    + "); Jeton works without that, and only starts more slowly.");
        }
    }

    // Java 17 crashes on the lambdas.
    private static boolean canBeArchived(String entry) {
        return LINKS_AHEAD || !entry.startsWith("@lambda-proxy");
    }

    // Prepares a process without the operator's settings, which could point the trial at a real cluster or data folder.
    static ProcessBuilder apart(List<String> command, Path scratch) {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(scratch.toFile()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("JETON_"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        return builder;
    }

    private static Process start(ProcessBuilder builder) throws IOException {
        Process process = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        CompletableFuture.delayedExecutor(5, MINUTES).execute(process::destroyForcibly);
        return process;
    }
}
