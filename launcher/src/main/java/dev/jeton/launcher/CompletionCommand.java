package dev.jeton.launcher;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.regex.Pattern;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code jeton completion}. */
@Command(name = "completion", description = "Print a script that makes bash or zsh complete commands and flags.")
final class CompletionCommand implements Runnable {
    /** A flag's choices, which picocli writes in Java's capitals, and the manual in lower case. */
    private static final Pattern CHOICES = Pattern.compile("(?<=_option_args=\\()[\"A-Z_ ]++(?=\\))");

    enum Shell {
        BASH,
        ZSH
    }

    /** Taken because other programs demand it. */
    @Parameters(arity = "0..1", paramLabel = "SHELL", description = "bash or zsh. The script is the same for both.")
    @SuppressWarnings("UnusedVariable")
    private Shell shell = Shell.BASH;

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        String script = AutoComplete.bash(spec.root().name(), spec.root().commandLine());
        out.print(CHOICES.matcher(script).replaceAll(choices -> choices.group().toLowerCase(Locale.ROOT)));
        out.flush();
    }
}
