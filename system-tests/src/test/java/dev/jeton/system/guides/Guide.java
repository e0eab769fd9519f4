package dev.jeton.system.guides;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Archive;
import dev.jeton.system.support.Operator;
import dev.jeton.system.support.Shared;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A page of docs/guides, followed as a reader would follow it, with the unpacked archive and in an empty folder.
 *
 * <p>Its {@code yaml} block is saved as {@code jeton.yaml}, and its {@code sh} blocks are run in order. A {@code text}
 * block is what the commands before it must print, where "…" stands for anything. Only the ports are changed, to free
 * ones.
 */
final class Guide implements AutoCloseable {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");
    private static final Pattern PORT = Pattern.compile("(?<=127\\.0\\.0\\.1:|-port )\\d+");
    private static final Pattern SERVER = Pattern.compile("\\bjeton (serve|broker|sidecar)\\b|\\bnginx -e");
    /** The file that carries the shell's variables from one block to the next. */
    private static final String VARIABLES = "./variables.sh";

    private record Block(String language, String text) {}

    private final Path folder;
    private final Map<String, String> environment;
    private final Map<String, Integer> ports = new HashMap<>();
    private final Deque<Block> blocks = new ArrayDeque<>();
    private final Deque<Child> servers = new ArrayDeque<>();

    Guide(String name) throws IOException {
        this(name, Map.of());
    }

    /** Its commands get these variables too. */
    Guide(String name, Map<String, String> variables) throws IOException {
        environment = Product.shortLived(variables);
        environment.put("PATH", Archive.unpacked() + File.pathSeparator + System.getenv("PATH"));
        environment.put("no_proxy", "127.0.0.1");
        folder = Shared.folder("guide-" + name);
        String page = Files.readString(Archive.unpacked().resolve("docs/guides/" + name + ".md"));
        BLOCK.matcher(PORT.matcher(page).replaceAll(port -> "" + port(port.group())))
                .results()
                .forEach(block -> blocks.add(new Block(block.group(1), block.group(2))));
        Product.write(folder.resolve("jeton.yaml"), take("yaml"));
        Product.write(folder.resolve(VARIABLES), "");
    }

    /** The port that stands in for one that the page names. */
    int port(String documented) {
        return ports.computeIfAbsent(documented, unused -> Product.freePort());
    }

    String read(String file) throws IOException {
        return Files.readString(folder.resolve(file)).strip();
    }

    /** Edits the configuration, and waits for the first server to take that up. */
    void configure(String text, String replacement) throws IOException {
        String before = read("jeton.yaml");
        assertThat(before).contains(text);
        Operator.rewrite(servers.getLast(), folder.resolve("jeton.yaml"), before.replace(text, replacement));
    }

    /** Runs the next block of commands, and returns what it printed. */
    String runNext() {
        return runNext(UnaryOperator.identity());
    }

    /** The same, after the reader has filled something in. */
    String runNext(UnaryOperator<String> fillIn) {
        String commands = fillIn.apply(take("sh"));
        String expected = nextIs("text") ? asRegex(take("text")) : "";
        return SERVER.matcher(commands).find() ? startServer(commands, expected) : runToEnd(commands, expected);
    }

    /** Runs the blocks up to the first that has this text, and returns what that one printed. */
    String runThrough(String text) {
        while (!blocks.element().text().contains(text)) {
            runNext();
        }
        return runNext();
    }

    void runRest() {
        while (!blocks.isEmpty()) {
            runNext();
        }
    }

    // A server has a terminal of its own, so it sees none of the other blocks' variables.
    private String startServer(String commands, String expected) {
        assertThat(expected).as("what says that this is ready: %s", commands).isNotEmpty();
        Child server = shell(commands);
        servers.push(server);
        server.awaitOutput(expected);
        return server.output();
    }

    private String runToEnd(String commands, String expected) {
        try (Child shell = shell(". " + VARIABLES + "\nset -a\n" + commands + "export -p > " + VARIABLES)) {
            int status = shell.awaitExit();
            String output = shell.output().replace("\r\n", "\n").strip();
            assertThat(status).as("%s%s", commands, output).isZero();
            assertThat(output).as(commands).containsPattern(expected);
            return output;
        }
    }

    private Child shell(String commands) {
        return new Child(List.of("bash", "-e", "-o", "pipefail", "-c", commands), environment, folder);
    }

    /** Matches these whole lines, anywhere in the output. */
    private static String asRegex(String shown) {
        return Stream.of(shown.strip().split("…", -1)).map(Pattern::quote).collect(joining(".*?", "(?ms)^", "$"));
    }

    private boolean nextIs(String language) {
        return !blocks.isEmpty() && blocks.element().language().equals(language);
    }

    private String take(String language) {
        assertThat(nextIs(language))
                .as("the next block is %s: %s", language, blocks.peek())
                .isTrue();
        return blocks.remove().text();
    }

    @Override
    public void close() {
        servers.forEach(Child::close);
    }
}
