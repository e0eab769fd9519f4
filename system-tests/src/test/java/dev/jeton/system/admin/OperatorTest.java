package dev.jeton.system.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Operator;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** One embedded server's life under an operator: reloads, commands, logs, and at last a move through an export. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@OwnServers
class OperatorTest {
    private static final String ODD_NAME = "<b>\u202eeve";
    private static final String CONFIG = """
            realms:
              server:
                idTokenAlgorithm: ES256
                clients: &clients
                  app: &app {secret: "${SECRET}", grantTypes: [client_credentials, password, refresh_token], scopes: [read], refreshTokenLifetime: never}
                  api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
                  leaver: *app
                users: &users
                  alice: {passwordHash: "${PASSWORD_HASH}"}
                  bob: {passwordHash: "${PASSWORD_HASH}"}
                  "<b>\\u202eeve": {passwordHash: "${PASSWORD_HASH}"}
              signed: {tokenStorage: client-side, idTokenAlgorithm: ES256, clients: *clients, users: *users}
            """;

    private static Node node;

    @BeforeAll
    static void start() {
        node = Realms.embedded(Shared.folder("operator"), CONFIG, "--log-format", "json")
                .start()
                .awaitReady();
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    @Order(1)
    void badFileChangesNothingAndSaysWhy() {
        Product.write(
                node.folder().resolve("jeton.yaml"),
                CONFIG.replace("leaver", "newcomer") + "  broken: {tokenStorag: x}\n");

        node.process().awaitOutput("previous configuration stays in force.*tokenStorag.*tokenStorage");

        assertThat(node.metric("jeton_config_refused")).isOne();
        assertThat(app("server", "leaver").token()).isNotEmpty();
        app("server", "newcomer").send(new ClientCredentialsGrant()).assertError(401, "invalid_client");
    }

    @Test
    @Order(2)
    void clientHasTwoSecretsDuringARotationAndANewRealmGetsItsKeys() {
        reload(CONFIG.replace("app: &app {secret:", "app: &app {secret: the-next-one, previousSecret:")
                + "  added: {tokenStorage: client-side, clients: *clients}\n");

        assertThat(node.metric("jeton_config_refused")).isZero();
        assertThat(new App(node.realmUrl("added"), "app", "the-next-one")
                        .isActive(app("added", "app").token()))
                .isTrue();
        new App(node.realmUrl("added"), "app", "neither")
                .send(new ClientCredentialsGrant())
                .assertError(401, "invalid_client");
    }

    @Test
    @Order(3)
    void tokensOfRemovedNamesDoNotComeBackWithTheNames() throws IOException {
        Map<String, String> doomed = new HashMap<>();
        for (String realm : List.of("server", "signed", "added")) {
            doomed.put(app(realm, "leaver").token(), realm);
        }
        Pair bob = app("signed", "app").logIn("bob");
        doomed.put(bob.access(), "signed");
        String kept = app("server", "app").logIn("alice").access();

        try (TokenVerifier verifier = Verifiers.ready(Verifiers.of(node.realmUrl("signed")))) {
            reload(CONFIG.replaceAll(".*(leaver|bob):.*\n", ""));
            Verifiers.awaitRevoked(verifier, bob.access());
        }
        reload(CONFIG + "  added: {tokenStorage: client-side, clients: *clients}\n");

        doomed.forEach((token, realm) ->
                assertThat(app(realm, "api").isActive(token)).as(realm).isFalse());
        app("signed", "app").refresh(bob.refresh()).assertError(400, "invalid_grant");
        assertThat(List.of(
                        kept,
                        app("server", "leaver").token(),
                        app("server", "app").logIn("bob").access()))
                .allMatch(app("server", "api")::isActive);
    }

    @Test
    @Order(4)
    void commandsListRevokeAndFollowAndKeepNamesAsText() {
        App app = app("server", "app");
        Pair tokens = app.logIn(ODD_NAME);
        Answer claims = app.introspect(tokens.access());
        String grant = claims.text("authGrantId");

        assertThat(Cli.on(node, 0, "grants", "--realm", "server", "--client", "app"))
                .containsPattern(grant + " +active +app +<b>\\\\u202eeve +password");
        try (Child following = Product.run(
                node.folder(),
                Map.of(),
                List.of("events", "--follow", "--from-start", "--grant", grant, "--data-dir", "data"))) {
            following.awaitOutput("issued");
            Cli.on(node, 0, "revoke", "--realm", "server", "--grant", grant);
            assertThat(app.isActive(tokens.access())).isFalse();
            following.awaitOutput("grant_revoked.*\n");

            List<Map<String, Object>> events = Cli.jsonLines(following.output());
            assertThat(events).extracting("subject").containsExactly(ODD_NAME, ODD_NAME);
            assertThat(events.get(1)).containsEntry("actor", "command/" + System.getProperty("user.name"));
            assertThat(following.output()).doesNotContain("\u202e", tokens.access(), tokens.refresh());
        }
        assertThat(Cli.jsonLines(Cli.on(node, 0, "events", "--type", "cut_off", "--realm", "signed")))
                .extracting(event -> event.get("reason") + " " + event.getOrDefault("subject", event.get("clientId")))
                .containsOnly("configuration leaver", "configuration bob");
        assertThat(Cli.on(node, 1, "revoke", "--realm", "server", "--all", "--subject", "bob"))
                .contains("exactly one of");

        assertThat(Cli.jsonLines(node.process().output().replaceAll("(?m)^WARNING:.*\n", "")))
                .anySatisfy(line -> assertThat(line)
                        .containsEntry("auditTrackingId", claims.text("auditTrackingId"))
                        .containsEntry("subject", ODD_NAME));
        assertThat(node.process().output()).doesNotContain("\u202e", tokens.access(), Realms.SECRET);
    }

    @Test
    @Order(5)
    void exportMovesEverythingLiveToAnotherPartitionCount() throws IOException {
        Map<String, Pair> live = new HashMap<>();
        Map<String, Pair> revoked = new HashMap<>();
        for (String realm : List.of("server", "signed")) {
            live.put(realm, app(realm, "app").logIn("alice"));
            revoked.put(realm, app(realm, "app").logIn("alice"));
            app(realm, "app").revoke(revoked.get(realm).access()).assertOk();
        }
        String removedMeanwhile = app("signed", "leaver").token();
        node.process().kill();
        Path file = node.folder().resolve("backup");
        Cli.on(node, 0, "export", "--file", file.toString());
        Node old = node;
        node = Realms.embedded(Shared.folder("operator-moved"), CONFIG.replaceAll(".*leaver:.*\n", ""));
        Files.copy(
                old.dataDir().resolve("master.key"),
                Files.createDirectories(node.dataDir()).resolve("master.key"));

        byte[] whole = Files.readAllBytes(file);
        Path cut = Files.write(file.resolveSibling("cut"), Arrays.copyOf(whole, whole.length - 40));
        assertThat(Cli.on(node, 1, "import", "--file", cut.toString())).contains("truncated");
        assertThat(Cli.on(
                        node,
                        1,
                        "import",
                        "--file",
                        old.folder().resolve("jeton.yaml").toString()))
                .contains("is not a file that");
        assertThat(Cli.withMasterKey(
                        node.folder(),
                        1,
                        "import",
                        "--file",
                        file.toString(),
                        "--data-dir",
                        node.dataDir().toString()))
                .contains("another master key");
        assertThat(Cli.on(node, 1, "import", "--file", file.toString(), "--replication-factor", "-1"))
                .contains("--replication-factor cannot be negative");
        assertThat(node.dataDir().resolve("kafka")).doesNotExist();
        Cli.on(node, 0, "import", "--file", file.toString(), "--partitions", "3");
        node.start().awaitReady();

        assertThat(node.metric("jeton_partitions_serving")).isEqualTo(3);
        assertThat(app("signed", "api").isActive(removedMeanwhile)).isFalse();
        live.forEach((realm, tokens) -> {
            App app = app(realm, "app");
            assertThat(List.of(
                            app.isActive(tokens.access()),
                            app.isActive(revoked.get(realm).access())))
                    .containsExactly(true, false);
            assertThat(app.isActive(app.refresh(tokens.refresh()).tokens().access()))
                    .isTrue();
        });
    }

    private static App app(String realm, String client) {
        return new App(node, realm, client);
    }

    private static void reload(String yaml) {
        Operator.reload(node, yaml);
    }
}
