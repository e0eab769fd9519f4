package dev.jeton.launcher.config;

import dev.jeton.gateway.admin.roster.Removal;
import dev.jeton.gateway.config.Configuration;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.launcher.host.KafkaOptions;
import dev.jeton.launcher.host.UserErrors;
import dev.jeton.launcher.operator.RegionOptions;
import dev.jeton.launcher.operator.Table;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code jeton check-config}. */
@Command(
        name = "check-config",
        description = "Check a configuration as 'serve' would, and say whose tokens it would end.")
public final class CheckConfigCommand implements Runnable {
    @Mixin
    private ConfigOptions options = new ConfigOptions();

    @CommandLine.Parameters(arity = "0..1", paramLabel = "FILE", description = "The same as --config.")
    private @Nullable Path positional;

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Override
    public void run() {
        Path file = positional == null ? options.file() : positional;
        Configuration configuration = Configuration.read(file, URI.create("http://127.0.0.1:8080"));
        configuration.warnings().forEach(warning -> System.err.println("warning: " + warning));
        System.out.println("The configuration is valid.");
        configuration.settings().realms().values().forEach(CheckConfigCommand::describe);
        RegionOptions region = RegionOptions.of(options.dataDir(), kafka);
        if (region.namesRegion()) {
            sayWhoseTokensEnd(configuration.settings(), region);
        }
    }

    // The exit status is about the file alone, so that a script can check one while the deployment is away.
    private static void sayWhoseTokensEnd(Settings settings, RegionOptions region) {
        try {
            region.with(reached -> {
                List<Removal> removals = Removal.by(settings, reached.keys(), System.currentTimeMillis());
                System.out.println(
                        removals.isEmpty() ? "It would end nobody's tokens." : "It would end the tokens of:");
                removals.forEach(removal ->
                        System.out.println("  " + Table.plain(removal.who().toString())
                                + (removal.grace().isZero()
                                        ? ": revoked for good"
                                        : ": suspended, and revoked after "
                                                + removal.grace().toSeconds() + " s")));
            });
        } catch (RuntimeException e) {
            System.err.println("warning: Cannot say whose tokens it would end. "
                    + UserErrors.sentenceFor(e).orElseThrow(() -> e));
        }
    }

    private static void describe(Realm realm) {
        System.out.println("realm " + realm.name() + ": " + realm.issuer() + ", "
                + realm.jwt().algorithm() + ", users: " + realm.users().size());
        for (Client client : realm.fileClients().values()) {
            System.out.println("  client " + client.id() + ": " + (client.isPublic() ? "public" : "confidential") + ", "
                    + client.tokens().form() + " tokens for "
                    + client.tokens().accessLifetime().toSeconds() + " s, grants "
                    + client.grantTypes().stream().map(GrantType::value).toList() + ", scopes " + client.scopes());
        }
    }
}
