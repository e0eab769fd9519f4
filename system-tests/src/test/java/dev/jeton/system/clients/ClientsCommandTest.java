package dev.jeton.system.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.schemas.Topics;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Operator;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** {@code jeton clients}, and what becomes of its clients through a reload, an export and a lost topic. */
@OwnServers
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClientsCommandTest {
    private static final String CONFIG = """
            realms:
              root:
                idTokenAlgorithm: ES256
                removalGracePeriod: 1h
                clients:
                  ops: {secret: "${SECRET}", grantTypes: [client_credentials], scopes: [jeton-admin], defaultScopes: [jeton-admin]}
                  leaver: {}
            """;
    private static final String EXPORT = """
            {"application": {
              "from am": {"coreOAuth2ClientConfig": {"userpassword": "kept from AM", "grantTypes": ["client_credentials", "implicit"]}},
              "pairwise": {"coreOAuth2ClientConfig": {"clientName": ["\\u001b[2J"], "subjectType": "pairwise"}},
              "by certificate": {"coreOAuth2ClientConfig": {"tokenEndpointAuthMethod": "tls_client_auth"}},
              "ops": {"coreOAuth2ClientConfig": {}}}}
            """;

    private final Path folder = Shared.folder("clients-command");
    private final Node node = Realms.embedded(folder, CONFIG);
    private App shop;

    @BeforeAll
    void start() {
        node.start().awaitReady();
    }

    @AfterAll
    void stop() {
        node.close();
    }

    @Test
    @Order(1)
    void commandsChangeTheRunningServerWhichAReloadLeavesAlone() {
        Path file =
                Product.write(folder.resolve("shop.yaml"), "grantTypes: [client_credentials]\r\nscopes: [read]\r\n");
        shop = appOf(
                clients(0, "create", "shop", "--file", file.toString(), "--set", "accessTokenLifetime=2h", "--json"));
        String token = shop.token("read");

        Operator.reload(node, CONFIG.replace("leaver: {}", ""));

        Product.write(folder.resolve("jeton.yaml"), CONFIG.replace("leaver", "shop"));
        node.process().awaitOutput("stays in force. The client shop of the realm root is in the registry");
        Product.write(folder.resolve("jeton.yaml"), CONFIG.replace("leaver: {}", ""));
        assertThat(shop.isActive(token)).isTrue();
        AdminApi.of(node, "root")
                .send("post", "/clients", "{\"clientId\":\"leaver\"}")
                .assertError(409, "conflict");
        assertThat(clients(0, "update", "shop", "--scopes", "write", "--unset", "accessTokenLifetime"))
                .containsPattern("scopes +write")
                .containsPattern("updatedBy +command/")
                .doesNotContain("accessTokenLifetime");
        App old = shop;
        shop = appOf(clients(0, "rotate-secret", "shop", "--previous-valid-for", "0", "--json"));
        old.send(new ClientCredentialsGrant()).assertError(401, "invalid_client");
        assertThat(clients(1, "create", "typo", "--set", "scops=a"))
                .isEqualTo("jeton: scops: this key is not known. Did you mean scopes?\n");
    }

    @Test
    @Order(2)
    void importFromAmSaysWhatItLosesAndItsDryRunChangesNothing() {
        String file = Product.write(folder.resolve("am.json"), EXPORT).toString();
        App imported = new App(node.realmUrl("root"), "from am", "kept from AM");

        assertThat(clients(1, "import-am", "--dry-run", file))
                .contains(
                        "from am: would be imported\n",
                        "grantTypes: implicit is left out",
                        "WEAKER without subjectType",
                        "by certificate: would be left out",
                        "ops: would be left as it is");
        imported.send(new ClientCredentialsGrant()).assertError(401, "invalid_client");

        assertThat(clients(1, "import-am", file))
                .contains("pairwise: imported disabled\n  new secret: ")
                .doesNotContain("kept from AM");
        assertThat(imported.isActive(imported.token())).isTrue();
        assertThat(clients(0, "list"))
                .containsPattern("ops +file")
                .containsPattern("pairwise +admin +true +\\\\u001b\\[2J")
                .doesNotContain("by certificate");
    }

    @Test
    @Order(3)
    void lostTopicComesBackFromAnExportWithoutRevivingADeletedClient() throws Exception {
        String backup = folder.resolve("backup").toString();
        assertThat(Cli.on(node, 0, "export", "--file", backup)).contains("and 3 clients");
        clients(0, "delete", "from am");
        AdminApi root = AdminApi.of(node, "root");
        String suspended = root.createService("late").token();
        root.send("patch", "/clients/late", "{\"disabled\":true}").assertOk();
        try (Admin admin = Kafka.of(node).admin()) {
            await().until(() -> root.get("/activity").body().contains("[\"disabled\"]"));
            admin.deleteTopics(List.of(Topics.CLIENTS)).all().get();
        }
        assertThat(node.process().awaitExit()).isOne();
        assertThat(node.process().output()).contains("jeton.clients has been deleted, so clients are missing");

        assertThat(Cli.on(node, 0, "repair", "--file", backup))
                .contains(
                        "Rebuilt jeton.clients",
                        "from am of the realm root is back disabled",
                        "late of the realm root is back disabled");

        node.start().awaitReady();
        assertThat(shop.isActive(shop.token("write"))).isTrue();
        new App(node, "root", "ops").tokenInfo(suspended).assertError(401, "invalid_token");
        new App(node.realmUrl("root"), "from am", "kept from AM")
                .send(new ClientCredentialsGrant())
                .assertError(401, "invalid_client");
    }

    private App appOf(String output) {
        return new App(node.realmUrl("root"), "shop", (String)
                Cli.jsonLines(output).get(0).get("secret"));
    }

    private String clients(int status, String... arguments) {
        return Cli.on(
                node,
                status,
                Stream.of(List.of("clients"), List.of(arguments), List.of("--realm", "root"))
                        .flatMap(List::stream)
                        .toArray(String[]::new));
    }
}
