package dev.jeton.benchmarks.peers;

import dev.jeton.benchmarks.load.Target;
import dev.jeton.benchmarks.load.WebClient;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** Keycloak in production mode, built for PostgreSQL, with one lean realm and no clustering. */
public final class Keycloak implements Server {
    private static final String REALM = """
            {"realm": "bench", "enabled": true, "sslRequired": "none", "accessTokenLifespan": 3600, "revokeRefreshToken": true,
             "clientScopes": [{"name": "read", "protocol": "openid-connect", "protocolMappers": [
               {"name": "sub", "protocol": "openid-connect", "protocolMapper": "oidc-sub-mapper", "config": {"access.token.claim": "true"}},
               {"name": "aud", "protocol": "openid-connect", "protocolMapper": "oidc-audience-mapper",
                "config": {"included.client.audience": "app", "access.token.claim": "true"}}]}],
             "clients": [{"clientId": "app", "secret": "SECRET", "serviceAccountsEnabled": true, "directAccessGrantsEnabled": true,
               "redirectUris": ["https://app.example/callback"], "fullScopeAllowed": false, "defaultClientScopes": ["read"], "optionalClientScopes": []}],
             "users": [{"username": "demo", "enabled": true, "email": "demo@example.com", "firstName": "Demo", "lastName": "User",
               "credentials": [{"type": "password", "value": "SECRET"}]}]}
            """;

    private final int port = Product.freePort();
    private final String secret = UUID.randomUUID().toString();
    private final Postgres database;
    private final Child server;

    public Keycloak(Path postgres, Path folder) throws IOException {
        database = new Postgres(postgres, folder, secret);
        Path home;
        try (Stream<Path> unpacked = Files.list(Product.CHECKOUT.resolve("benchmarks/target/keycloak"))) {
            home = unpacked.findFirst().orElseThrow();
        }
        Product.write(home.resolve("data/import/bench-realm.json"), REALM.replace("SECRET", secret));
        server = new Child(
                List.of(
                        "sh",
                        home.resolve("bin/kc.sh").toString(),
                        "start",
                        "--import-realm",
                        "--db=postgres",
                        "--db-url=" + database.url(),
                        "--db-username=postgres",
                        "--cache=local",
                        "--http-enabled=true",
                        "--http-host=127.0.0.1",
                        "--http-port=" + port,
                        "--hostname=http://127.0.0.1:" + port),
                Map.of(
                        "KC_DB_PASSWORD",
                        secret,
                        "JAVA_OPTS_KC_HEAP",
                        "-Xms2g -Xmx2g -XX:+UseTransparentHugePages",
                        "JAVA_OPTS_APPEND",
                        String.join(" ", NativeProvider.javaOptions(folder))),
                folder);
        server.awaitOutput("(?s)(?=.*Listening on)(?=.*Bootstrap completed)");
        NativeProvider.requireLoadedIn(server);
    }

    @Override
    public Optional<Target> target(String form) {
        String token = "http://127.0.0.1:" + port + "/realms/bench/protocol/openid-connect/token";
        return form.equals("RS256")
                ? Optional.of(new Target(URI.create(token), URI.create(token + "/introspect"), "app", secret))
                : Optional.empty();
    }

    @Override
    public boolean refreshes() {
        return true;
    }

    @Override
    public WebClient webClient() throws IOException {
        return new WebClient("http://127.0.0.1:" + port + "/realms/bench", "app", secret, secret);
    }

    @Override
    public void close() {
        server.close();
        database.close();
    }
}
