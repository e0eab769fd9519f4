package dev.jeton.launcher.config;

import static java.util.Objects.requireNonNullElse;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.crypto.SlowHash;
import java.io.Console;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code jeton hash-secret}. */
@Command(
        name = "hash-secret",
        description =
                "Read a password or secret from standard input, and print a slow hash for passwordHash or secretHash.")
public final class HashSecretCommand implements Callable<Integer> {
    @Option(names = "--generate", description = "Make a random client secret instead, and print it with its fast hash.")
    private boolean generate;

    @Override
    public Integer call() throws IOException {
        if (generate) {
            String secret = Randomness.secret();
            System.out.println("secret: " + secret);
            System.out.println("secretHash: " + FastHash.of(secret).encoded());
        } else {
            System.out.println(SlowHash.of(readSecret()).encoded());
        }
        return CommandLine.ExitCode.OK;
    }

    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on every JDK but 22 to 24.
    private static String readSecret() throws IOException {
        Console console = System.console();
        String secret = console == null
                ? TextFile.read(System.in, "standard input").replaceFirst("(?<!\n)\n++$", "")
                : new String(requireNonNullElse(console.readPassword("Secret: "), new char[0]));
        if (secret.isEmpty() || secret.contains("\n")) {
            throw new Problem("Give the secret on standard input, as one line.");
        }
        return secret;
    }
}
