package dev.jeton.launcher;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code jeton help}. Unlike picocli's own, it reaches a command's commands, as in {@code help keys rotate}. */
@Command(name = "help", description = "List the commands, or the flags of one.")
final class HelpCommand implements Runnable {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "COMMAND", description = "Such as 'serve', or 'keys rotate'.")
    private List<String> names = new ArrayList<>();

    @Override
    public void run() {
        CommandLine command = spec.root().commandLine();
        for (String name : names) {
            CommandLine next = command.getSubcommands().get(name);
            if (next == null) {
                throw new CommandLine.ParameterException(command, "There is no command '" + name + "'.");
            }
            command = next;
        }
        command.usage(command.getOut());
    }
}
