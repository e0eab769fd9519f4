package dev.jeton.launcher.config;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code jeton check-config}. */
@Command(name = "check-config", description = "Check a configuration as 'serve' would, without starting anything.")
public final class CheckConfigCommand implements Runnable {
    @Mixin
    private ConfigOptions options = new ConfigOptions();

    @CommandLine.Parameters(arity = "0..1", paramLabel = "FILE", description = "The same as --config.")
    private @Nullable Path positional;

    @Override
    public void run() {
        Path file = positional == null ? options.file() : positional;
        Configuration configuration = Configuration.read(file, URI.create("http://127.0.0.1:8080"));
        configuration.warnings().forEach(warning -> System.err.println("warning: " + warning));
        System.out.println("The configuration is valid.");
        configuration.settings().realms().values().forEach(CheckConfigCommand::describe);
    }

    private static void describe(Realm realm) {
        System.out.println("realm " + realm.name() + ": " + realm.issuer() + ", "
                + realm.jwt().algorithm() + ", users: " + realm.users().size());
        for (Client client : realm.clients().values()) {
            System.out.println("  client " + client.id() + ": " + (client.isPublic() ? "public" : "confidential") + ", "
                    + client.tokens().form() + " tokens for "
                    + client.tokens().accessLifetime().toSeconds() + " s, grants "
                    + client.grantTypes().stream().map(GrantType::value).toList() + ", scopes " + client.scopes());
        }
    }
}
