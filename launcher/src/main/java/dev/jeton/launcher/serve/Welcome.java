package dev.jeton.launcher.serve;

import dev.jeton.gateway.oauth.grant.TokenEndpoint;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ConsoleClient;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.launcher.config.StarterConfig;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.operator.Table;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import java.util.StringJoiner;

/** The few lines that a node prints once it is ready. They hold no secret. */
record Welcome(Settings settings, URI listenUrl, DataFolder folder) {
    String text(Path config, String metricsUrl) {
        StringJoiner out = new StringJoiner("\n");
        out.add("Jeton is ready at " + listenUrl);
        out.add("  configuration  " + config);
        out.add("  metrics        " + metricsUrl);
        settings.realms().values().stream()
                .flatMap(realm -> realm.administrators().stream()
                        .filter(realm.users()::containsKey)
                        .sorted())
                .findFirst()
                .ifPresent(name -> out.add("  console        " + settings.publicUrl() + ConsoleClient.PATH
                        + " (sign in as " + Table.plain(name) + ", a user of the configuration)"));
        settings.realms().values().forEach(realm -> out.add("  issuer         " + realm.issuer()));
        settings.realms().values().stream()
                .limit(2)
                .forEach(realm -> realm.fileClients().values().stream()
                        .filter(client -> client.may(GrantType.CLIENT_CREDENTIALS))
                        .findFirst()
                        .ifPresent(client -> addExample(out, realm, client)));
        return out.toString();
    }

    private void addExample(StringJoiner out, Realm realm, Client client) {
        Optional<Path> credentials = StarterConfig.curlFileFor(client, folder);
        out.add("");
        out.add("Get a " + client.tokens().form() + " token"
                + (credentials.isPresent() ? ":" : " (curl asks for the client's secret):"));
        out.add("  curl "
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
