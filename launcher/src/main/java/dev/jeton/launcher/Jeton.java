package dev.jeton.launcher;

import dev.jeton.gateway.config.text.Lookalikes;
import dev.jeton.launcher.broker.BrokerCommand;
import dev.jeton.launcher.clients.ClientsCommand;
import dev.jeton.launcher.config.CheckConfigCommand;
import dev.jeton.launcher.config.HashSecretCommand;
import dev.jeton.launcher.doctor.DoctorCommand;
import dev.jeton.launcher.export.ExportCommand;
import dev.jeton.launcher.export.ImportCommand;
import dev.jeton.launcher.export.RepairCommand;
import dev.jeton.launcher.host.UserErrors;
import dev.jeton.launcher.install.ShareClassesCommand;
import dev.jeton.launcher.mirror.MirrorCommand;
import dev.jeton.launcher.operator.ApplicationsCommand;
import dev.jeton.launcher.operator.EventsCommand;
import dev.jeton.launcher.operator.FinishUpgradeCommand;
import dev.jeton.launcher.operator.GrantsCommand;
import dev.jeton.launcher.operator.KeysCommand;
import dev.jeton.launcher.operator.RevokeCommand;
import dev.jeton.launcher.serve.ServeCommand;
import dev.jeton.launcher.sidecar.SidecarCommand;
import dev.jeton.launcher.token.TokenCommand;
import java.io.PrintWriter;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Map;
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
            ApplicationsCommand.class,
            RevokeCommand.class,
            ClientsCommand.class,
            TokenCommand.class,
            KeysCommand.class,
            ExportCommand.class,
            ImportCommand.class,
            RepairCommand.class,
            FinishUpgradeCommand.class,
            DoctorCommand.class,
            CheckConfigCommand.class,
            HashSecretCommand.class,
            ShareClassesCommand.class,
            CompletionCommand.class,
            HelpCommand.class
        })
public final class Jeton {
    private final EnvironmentDefaults variables;

    private Jeton(Map<String, String> environment) {
        variables = new EnvironmentDefaults(environment);
    }

    public static void main(String[] args) {
        System.exit(commandLine(System.getenv()).execute(args.length == 0 ? new String[] {"help"} : args));
    }

    static CommandLine commandLine(Map<String, String> environment) {
        Jeton jeton = new Jeton(environment);
        return new CommandLine(jeton)
                .setDefaultValueProvider(jeton.variables)
                .registerConverter(OffsetDateTime.class, Jeton::parseTime)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionStrategy(jeton::warnAndRun)
                .setParameterExceptionHandler(jeton::explainUsage)
                .setExecutionExceptionHandler(jeton::explainFailure);
    }

    private static OffsetDateTime parseTime(String text) {
        try {
            return OffsetDateTime.parse(text);
        } catch (DateTimeParseException e) {
            throw new CommandLine.TypeConversionException("'" + text + "' is not a time such as 2026-01-31T12:00:00Z.");
        }
    }

    private int warnAndRun(CommandLine.ParseResult parsed) {
        PrintWriter err = parsed.commandSpec().commandLine().getErr();
        for (String argument : parsed.originalArgs()) {
            Lookalikes.firstStray(argument).ifPresent(stray -> err.println("warning: " + describe(argument, stray)));
        }
        variables.warnings(parsed).forEach(warning -> err.println("warning: " + warning));
        return new CommandLine.RunLast().execute(parsed);
    }

    private int explainUsage(CommandLine.ParameterException mistake, String[] args) {
        CommandLine command = mistake.getCommandLine();
        PrintWriter err = command.getErr();
        err.println(
                "jeton: " + Lookalikes.reveal(String.valueOf(mistake.getMessage())) + variables.blame(mistake, args));
        for (String argument : args) {
            Lookalikes.first(argument).ifPresent(pasted -> err.println(describe(argument, pasted)));
        }
        if (!CommandLine.UnmatchedArgumentException.printSuggestions(mistake, err)
                && !command.getSubcommands().isEmpty()) {
            err.println("The commands are: "
                    + String.join(", ", command.getSubcommands().keySet()) + ".");
        }
        err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return CommandLine.ExitCode.USAGE;
    }

    private int explainFailure(Exception failure, CommandLine command, CommandLine.ParseResult parsed)
            throws Exception {
        String sentence = UserErrors.sentenceFor(failure).orElseThrow(() -> failure);
        command.getErr().println("jeton: " + sentence + variables.blame(sentence, parsed));
        return CommandLine.ExitCode.SOFTWARE;
    }

    private static String describe(String argument, int pasted) {
        return "The argument '" + Lookalikes.reveal(argument) + "' has " + Lookalikes.name(pasted)
                + ". If it came with pasted text, " + Lookalikes.advice(pasted) + ".";
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Jeton " + Jeton.class.getPackage().getImplementationVersion()};
        }
    }
}
