package dev.jeton.launcher.serve;

import dev.jeton.gateway.grant.TokenEndpoint;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.launcher.config.StarterConfig;
import dev.jeton.launcher.host.DataFolder;
import java.io.PrintStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;

/** The few lines that a node prints once it is ready. They hold no secret. */
record Welcome(Settings settings, URI listenUrl, DataFolder folder) {
    void print(PrintStream out, Path config, String metricsUrl) {
        out.println("Jeton is ready at " + listenUrl);
        out.println("  configuration  " + config);
        out.println("  metrics        " + metricsUrl);
        settings.realms().values().forEach(realm -> out.println("  issuer         " + realm.issuer()));
        settings.realms().values().stream()
                .limit(2)
                .forEach(realm -> realm.clients().values().stream()
                        .filter(client -> client.may(GrantType.CLIENT_CREDENTIALS))
                        .findFirst()
                        .ifPresent(client -> printExample(out, realm, client)));
    }

    private void printExample(PrintStream out, Realm realm, Client client) {
        Optional<Path> credentials = StarterConfig.curlFileFor(client, folder);
        out.println();
        out.println("Get a " + client.tokens().form() + " token"
                + (credentials.isPresent() ? ":" : " (curl asks for the client's secret):"));
        out.println("  curl "
                + credentials
                        .map(file ->
                                "-K " + quoted(file.toAbsolutePath().normalize().toString()))
                        .orElse("-u " + quoted(client.id()))
                + " -d grant_type=client_credentials "
                + quoted(listenUrl + Realm.basePath(realm.name()) + "/" + TokenEndpoint.ROUTE));
    }

    private static String quoted(String word) {
        return word.matches("[\\w./:@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
