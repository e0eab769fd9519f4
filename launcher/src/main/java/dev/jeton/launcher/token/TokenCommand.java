package dev.jeton.launcher.token;

import picocli.CommandLine.Command;

/** {@code jeton token}. */
@Command(
        name = "token",
        description = "Show the token that a user and a client would get.",
        subcommands = PreviewCommand.class)
public final class TokenCommand {}
