package dev.jeton.system.faults;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One version of the configuration that the regions share. Each edition adds a client, and replaces a user.
 *
 * @param header the lines before the realms
 * @param spelling how the user {@value #MISTYPED_USER} is written
 */
record ConfigFile(String header, int edition, String spelling) {
    static final String NAME = "jeton.yaml";
    static final String MISTYPED_USER = "bob";

    ConfigFile(String header) {
        this(header, 0, MISTYPED_USER);
    }

    ConfigFile nextEdition() {
        return new ConfigFile(header, edition + 1, spelling);
    }

    ConfigFile mistyped() {
        return new ConfigFile(header, edition, "bbo");
    }

    /** The client that no earlier edition has. */
    String newestClient() {
        return "client-" + edition;
    }

    /** The user that no other edition has. */
    String passingUser() {
        return "user-" + edition;
    }

    /** Writes it under another name and renames it, so that the gateway never reads half a file. */
    void writeFor(Node gateway) {
        Path draft = Product.write(gateway.folder().resolve(NAME + ".new"), yaml());
        try {
            Files.move(draft, draft.resolveSibling(NAME), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    // Access tokens outlive a run, so that the checker need not allow for expiry.
    private String yaml() {
        String addedClients = IntStream.rangeClosed(0, edition)
                .mapToObj(number -> "client-" + number + ": *app")
                .collect(Collectors.joining("\n      "));
        return header + """
                realms:
                  server: &realm
                    removalGracePeriod: 1h
                    accessTokenLifetime: 3h
                    codeLifetime: 10m
                    clients:
                      app: &app
                        secret: ${SECRET}
                        grantTypes: [client_credentials, password, refresh_token]
                        scopes: [read]
                        defaultScopes: [read]
                      web:
                        secret: ${SECRET}
                        grantTypes: [authorization_code, refresh_token]
                        scopes: [openid]
                        redirectUris: ["https://app.example/callback?keep=1"]
                        skipConsent: true
                      api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
                      %s
                    users:
                      alice: &user {passwordHash: "${PASSWORD_HASH}"}
                      %s: *user
                      %s: *user
                  signed: {<<: *realm, tokenStorage: client-side}
                  root:
                    accessTokenLifetime: 3h
                    clients:
                      ops: {<<: *app, scopes: [jeton-admin], defaultScopes: [jeton-admin]}
                """.formatted(addedClients, spelling, passingUser());
    }
}
