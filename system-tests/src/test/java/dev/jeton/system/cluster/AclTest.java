package dev.jeton.system.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.schemas.Topics;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.reach.LoggedOutApp;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Processes;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** A cluster on the oldest supported Kafka, which allows each node only what the documentation lists. */
@Tag("interop")
@Isolated
class AclTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @RegisterExtension
    final Processes processes = new Processes();

    private final Path folder = Shared.folder("acls");
    private Kafka3Broker broker;

    @Test
    void documentedAclsAreEnough() throws Exception {
        broker = processes.own(new Kafka3Broker(folder.resolve("broker"), "gateway", "processor", "analyst"));
        List<AclBinding> acls = DocumentedAcls.read();
        // A cluster that is upgraded from release one has no rights on the clients' topic at first.
        allowOnly(acls.stream()
                .filter(acl -> !acl.pattern().name().equals(Topics.CLIENTS))
                .toList());
        Node processor = node("processor").start();
        Node gateway = node("gateway").start();
        Stream.of(processor, gateway).forEach(Node::awaitReady);
        App app = new App(gateway, "server", "app");
        Pair live = app.logIn("alice");
        String revoked = app.token();
        app.revoke(revoked).assertOk();
        issueRefreshAndRevoke(gateway);
        new App(gateway, "server", "unknown").send(new ClientCredentialsGrant()).assertError(401, "invalid_client");
        AdminApi.of(gateway, "server")
                .send("post", "/clients", "{\"clientId\":\"early\"}")
                .assertStatus(503);
        assertThat(gateway.process().output()).contains("Cannot read jeton.clients");

        // Create is for the first start alone. Without its state folder, the processor must read the changelogs.
        allowOnly(acls.stream()
                .filter(acl -> acl.entry().operation() != AclOperation.CREATE)
                .toList());
        assertThat(Stream.of(gateway, processor).map(node -> node.process().stop()))
                .containsOnly(0);
        List<String> deniedAtFirst = broker.denials();
        Product.delete(processor.dataDir().resolve("state"));
        Stream.of(processor.start(), gateway.start()).forEach(Node::awaitReady);

        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(app.isActive(live.access())).isTrue());
        assertThat(app.isActive(revoked)).isFalse();
        issueRefreshAndRevoke(gateway);
        AdminApi.of(gateway, "server").createService("made").token();
        trimLogAsProcessor();
        assertThat(broker.as("analyst").read(Topics.EVENTS)).isNotEmpty();
        // Jeton only warns if it may not correct a topic's settings.
        assertThat(broker.denials())
                .filteredOn(line -> !line.contains("ALTER_CONFIGS"))
                .filteredOn(line -> !(line.contains(Topics.CLIENTS) && deniedAtFirst.contains(line)))
                .isEmpty();

        // The authorizer is in force, and its refusals would have shown above.
        assertThatThrownBy(() -> broker.as("analyst").read(Topics.LOG)).isInstanceOf(TopicAuthorizationException.class);
        assertThat(broker.denials()).anyMatch(line -> line.contains("User:analyst"));
    }

    @Test
    void theyAreEnoughToEvictAProcessorAndToTellAnApp() throws Exception {
        broker = processes.own(new Kafka3Broker(folder.resolve("broker"), "gateway", "processor", "analyst"));
        allowOnly(DocumentedAcls.read());
        Node first = node("first", "processor", "--json-events").start().awaitReady();
        Node gateway = node("gateway").start();
        Node standby = node("standby", "processor").start();
        Stream.of(gateway, standby).forEach(Node::awaitReady);
        LoggedOutApp app = LoggedOutApp.create(AdminApi.of(gateway, "server"), "");
        Browser browser = new Browser(gateway);
        String idToken = app.signIn(browser, "alice");
        app.logOut(browser, idToken);
        app.awaitLogoutOf(idToken);
        await().atMost(PATIENCE)
                .until(() -> !broker.as("analyst").read(Topics.JSON_EVENTS).isEmpty());
        List<Node> ownerFirst =
                first.metric("jeton_partitions_serving") > 0 ? List.of(first, standby) : List.of(standby, first);
        Node survivor = ownerFirst.get(1);

        ownerFirst.get(0).process().kill();

        await().atMost(PATIENCE).until(() -> survivor.metric("jeton_partitions_serving") > 0);
        assertThat(survivor.metric("jeton_processors_evicted_total")).isPositive();
        assertThat(broker.denials()).allMatch(line -> line.contains("ALTER_CONFIGS"));
    }

    /** And sees the revocation in the feed and among the console's events. */
    private static void issueRefreshAndRevoke(Node gateway) throws IOException {
        App app = new App(gateway, "signed", "app");
        Pair tokens = app.refresh(app.logIn("alice").refresh()).tokens();
        String grant = app.introspect(tokens.access()).text("authGrantId");
        try (TokenVerifier verifier = Verifiers.ready(Verifiers.of(app.base()))) {
            assertThat(verifier.verify(tokens.access())).isInstanceOf(Verification.Valid.class);
            app.revoke(tokens.refresh()).assertOk();
            Verifiers.awaitRevoked(verifier, tokens.access());
        }
        AdminApi console = AdminApi.of(gateway, "signed");
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(AdminApi.items(console.get("/activity"), "events"))
                        .extracting(event -> event.get("grantId"))
                        .contains(grant));
    }

    /** Makes the trimmer's calls, without deleting anything. A processor's own first trim comes much later. */
    private void trimLogAsProcessor() throws Exception {
        TopicPartition log = new TopicPartition(Topics.LOG, 0);
        try (Admin admin = broker.as("processor").admin()) {
            assertThat(admin.listConsumerGroupOffsets("jeton")
                            .partitionsToOffsetAndMetadata()
                            .get())
                    .containsKey(log);
            admin.deleteRecords(Map.of(log, RecordsToDelete.beforeOffset(0)))
                    .all()
                    .get();
        }
    }

    private void allowOnly(List<AclBinding> acls) throws Exception {
        try (Admin admin = broker.as("admin").admin()) {
            admin.createAcls(acls).all().get();
            admin.deleteAcls(admin.describeAcls(AclBindingFilter.ANY).values().get().stream()
                            .filter(acl -> !acls.contains(acl))
                            .map(AclBinding::toFilter)
                            .toList())
                    .all()
                    .get();
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(admin.describeAcls(AclBindingFilter.ANY)
                                    .values()
                                    .get())
                            .hasSameElementsAs(acls));
        }
    }

    private Node node(String role) {
        return node(role, role);
    }

    private Node node(String name, String role, String... more) {
        Path properties = Product.write(folder.resolve(role + ".properties"), broker.clientProperties(role));
        Stream<String> flags = Stream.of(
                "--role",
                role,
                "--partitions",
                "1",
                "--kafka",
                broker.address(),
                "--kafka-config",
                properties.toString());
        return processes.own(Realms.node(
                folder.resolve(name),
                Realms.yaml(),
                Stream.concat(flags, Stream.of(more)).toArray(String[]::new)));
    }
}
