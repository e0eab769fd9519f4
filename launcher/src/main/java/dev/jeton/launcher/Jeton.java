package dev.jeton.launcher;

import dev.jeton.launcher.broker.BrokerCommand;
import dev.jeton.launcher.config.CheckConfigCommand;
import dev.jeton.launcher.config.HashSecretCommand;
import dev.jeton.launcher.export.ExportCommand;
import dev.jeton.launcher.export.ImportCommand;
import dev.jeton.launcher.export.RepairCommand;
import dev.jeton.launcher.host.Problem;
import dev.jeton.launcher.install.ShareClassesCommand;
import dev.jeton.launcher.mirror.MirrorCommand;
import dev.jeton.launcher.operator.EventsCommand;
import dev.jeton.launcher.operator.GrantsCommand;
import dev.jeton.launcher.operator.KeysCommand;
import dev.jeton.launcher.operator.RevokeCommand;
import dev.jeton.launcher.serve.ServeCommand;
import dev.jeton.launcher.sidecar.SidecarCommand;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The entry point. A failure that the user can mend is one sentence and a non-zero exit, never a stack trace. */
@Command(
        name = "jeton",
        description = "An OAuth 2.0 token platform on Kafka Streams.",
        footer = "%nEvery flag can also be set in the environment: --data-dir as JETON_DATA_DIR.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        versionProvider = Jeton.Version.class,
        subcommands = {
            ServeCommand.class,
            BrokerCommand.class,
            SidecarCommand.class,
            MirrorCommand.class,
            EventsCommand.class,
            GrantsCommand.class,
            RevokeCommand.class,
            KeysCommand.class,
            ExportCommand.class,
            ImportCommand.class,
            RepairCommand.class,
            CheckConfigCommand.class,
            HashSecretCommand.class,
            ShareClassesCommand.class
        })
public final class Jeton {
    private Jeton() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new Jeton())
                .setDefaultValueProvider(new EnvironmentDefaults(System.getenv()))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Jeton::explainUsage)
                .setExecutionExceptionHandler(Jeton::explainFailure)
                .execute(args));
    }

    private static int explainUsage(CommandLine.ParameterException mistake, String[] args) {
        PrintWriter err = mistake.getCommandLine().getErr();
        err.println("jeton: " + mistake.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(mistake, err);
        err.println("See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return CommandLine.ExitCode.USAGE;
    }

    private static int explainFailure(Exception failure, CommandLine command, CommandLine.ParseResult parsed)
            throws Exception {
        command.getErr().println("jeton: " + Problem.sentenceFor(failure).orElseThrow(() -> failure));
        return CommandLine.ExitCode.SOFTWARE;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Jeton " + Jeton.class.getPackage().getImplementationVersion()};
        }
    }
}
