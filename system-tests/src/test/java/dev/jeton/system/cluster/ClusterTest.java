package dev.jeton.system.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.system.faults.FaultRun;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Composition;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Relay;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Verifiers;
import dev.jeton.system.support.WebApp;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The cluster of {@code docker-compose.yml}: three brokers, two processors and two gateways. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Isolated
class ClusterTest {
    // From the compose file's publicUrl, which both gateways share. Nothing listens there.
    private static final String ISSUERS = "http://127.0.0.1:8080/oauth2/realms/root/realms/";

    private Composition cluster;

    @BeforeAll
    void start() throws IOException {
        cluster = new Composition("docker-compose.yml", Shared.folder("cluster"));
        cluster.up();
    }

    @AfterAll
    void stop() {
        cluster.close();
    }

    @Test
    void deploymentsOwnConfigurationIssuesTokens() {
        for (String realm : List.of("alpha", "beta")) {
            String token = new App(gateway(0), realm, "demo-app").token();

            assertThat(new App(gateway(1), realm, "demo-app").isActive(token)).isTrue();
        }
    }

    @Test
    void nodesThatFirstStartedTogetherAgreeOnTheirKeys() throws Exception {
        Set<String> keyIds = new HashSet<>();
        for (int i = 0; i < 2; i++) {
            keyIds.add(SignedJWT.parse(app(i, Form.SIGNED).token()).getHeader().getKeyID());
            JWKSet.parse(Answer.get(gateway(i).realmUrl("signed") + "/connect/jwk_uri")
                            .body())
                    .getKeys()
                    .forEach(key -> keyIds.add(key.getKeyID()));
        }

        assertThat(keyIds).as("one for access tokens, one for ID tokens").hasSize(2);
    }

    @Test
    void grantsArePagedAcrossProcessorsAndRevokedInAllPartitionsByOneEvent() throws Exception {
        App doomed = new App(gateway(0), "server", "doomed");
        List<String> tokens = Stream.generate(doomed::token).limit(23).toList();
        AdminApi admin = AdminApi.of(gateway(1), "server");

        List<Map<String, Object>> listed = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            Answer page = admin.get("/grants?clientId=doomed&limit=5&cursor=" + cursor);
            listed.addAll(AdminApi.items(page, "grants"));
            cursor = page.text("cursor");
        }
        assertThat(listed)
                .extracting("grantId")
                .containsExactlyInAnyOrderElementsOf(tokens.stream()
                        .map(token -> doomed.introspect(token).text("authGrantId"))
                        .toList());
        assertThat(listed)
                .extracting(grant -> (String) grant.get("created"))
                .isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(AdminApi.items(admin.get("/nodes"), "nodes")).hasSize(2);

        String until = admin.revoke("{\"clientId\":\"doomed\"}").assertOk().text("until");

        assertThat(tokens).noneMatch(doomed::isActive);
        assertThat(doomed.isActive(doomed.token())).isTrue();
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(AdminApi.items(admin.get("/activity"), "events"))
                        .filteredOn(event -> until.equals(event.get("until")))
                        .hasSize(1));
    }

    @Test
    void gatewayWithoutTheClustersConfigurationIsRefusedBeforeItCanRemoveAnything() {
        String kafka = (String) cluster.kafka().settings().get("bootstrap.servers");

        assertThat(Cli.withMasterKey(
                        Shared.folder("forgetful"), 1, "serve", "--role", "gateway", "--port", "0", "--kafka", kafka))
                .contains("has realms already");
    }

    @Test
    void topicsAreReplicatedToSuitTheCluster() throws Exception {
        try (Admin admin = cluster.kafka().admin()) {
            for (TopicDescription topic : admin.describeTopics(
                            admin.listTopics().names().get())
                    .allTopicNames()
                    .get()
                    .values()) {
                ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
                assertThat(topic.partitions())
                        .allMatch(partition -> partition.replicas().size() == 3);
                assertThat(admin.describeConfigs(List.of(resource))
                                .all()
                                .get()
                                .get(resource)
                                .get("min.insync.replicas")
                                .value())
                        .isEqualTo("2");
            }
        }
    }

    @Test
    void eachProcessorKeepsAStandbyOfTheOthersPartitions() {
        for (Node processor : cluster.running("processor")) {
            await().atMost(Duration.ofSeconds(60))
                    .untilAsserted(() -> assertThat(processor
                                    .dataDir()
                                    .resolve("state/jeton")
                                    .toFile()
                                    .list())
                            .contains("0_0", "0_1", "0_2", "0_3"));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVER", "SIGNED"})
    void whatOneGatewayDidTheOtherSeesAtOnce(Form form) {
        Race.of(20, runner -> {
            App here = app(runner % 2, form);
            App there = app(1 - runner % 2, form);
            for (int i = 0; i < 50; i++) {
                String token = here.token();
                assertThat(there.isActive(token)).isTrue();
                here.revoke(token).assertOk();
                assertThat(there.isActive(token)).isFalse();
            }
            return null;
        });
    }

    @EveryForm
    void oneOfTwentyRefreshesOverTwoGatewaysWins(Form form) {
        String token = app(0, form).logIn("alice").refresh();

        List<Answer> answers = Race.of(20, i -> app(i % 2, form).refresh(token));

        assertThat(answers)
                .filteredOn(answer -> answer.status() != 200)
                .hasSize(19)
                .allSatisfy(answer -> answer.assertError(400, "invalid_grant"));
    }

    @EveryForm
    void signInNeedsNoStickyRouting(Form form) {
        WebApp web = new WebApp(new App(gateway(0), form.realm(), "partner"));

        Browser browser = new Browser(gateway(0), gateway(1))
                .open(web.url())
                .logIn("alice")
                .allow();

        assertThat(web.redeem(browser).assertOk().json()).containsKey("id_token");
    }

    @Test
    void clientIsMadeOnceOverTwoGatewaysAndEachChangeHoldsAtTheOtherAtOnce() {
        List<AdminApi> admins = List.of(AdminApi.of(gateway(0), "signed"), AdminApi.of(gateway(1), "signed"));
        List<Answer> answers = Race.of(
                6,
                i -> admins.get(i % 2).send("post", "/clients", "{\"clientId\":\"raced\"," + AdminApi.SERVICE + "}"));
        assertThat(answers).extracting(Answer::status).containsExactlyInAnyOrder(201, 409, 409, 409, 409, 409);

        for (int i = 0; i < 4; i++) {
            App elsewhere = new App(
                    gateway(1 - i % 2).realmUrl("signed"),
                    "passing",
                    admins.get(i % 2).createService("passing").secret());
            String token = elsewhere.token();
            admins.get(i % 2).send("delete", "/clients/passing", null).assertStatus(204);

            elsewhere.send(new ClientCredentialsGrant()).assertError(401, "invalid_client");
            assertThat(new App(gateway(1 - i % 2), "signed", "api").isActive(token))
                    .isFalse();
        }
    }

    @Test
    void assertionOrProofThatOneGatewayTookIsRefusedByTheOther() {
        String issuer = ISSUERS + "server";
        SignedJWT assertion = Signer.KNOWN.sign(Signer.claims("keyed", "keyed", issuer, 0));
        String proof = Signer.create().proof("POST", issuer + "/access_token", null);

        assertThat(Race.of(
                        2,
                        i -> app(i, Form.SERVER)
                                .post("access_token", "grant_type=client_credentials", assertion)
                                .status()))
                .containsExactlyInAnyOrder(200, 401);
        assertThat(Race.of(
                        2,
                        i -> app(i, Form.SERVER)
                                .sendWithProof(new ClientCredentialsGrant(), proof)
                                .status()))
                .containsExactlyInAnyOrder(200, 400);
    }

    @Test
    void backchannelRequestIsStartedAnsweredAndRedeemedOnceOverTwoGateways() {
        new BackchannelRace(ISSUERS + "backchannel", List.of(gateway(0), gateway(1))).run();
    }

    @Test
    @Order(Order.DEFAULT + 1)
    void followerChangesGatewayWithItsCursorAndDistrustsAStalledPartition() throws IOException {
        App app = app(0, Form.SIGNED);
        List<String> revoked = Stream.generate(app::token).limit(20).toList();
        String kept = app.token();
        Child processor = cluster.running("processor").stream()
                .filter(node -> node.metric("jeton_partitions_serving") > 0)
                .findFirst()
                .orElseThrow()
                .process();

        try (Relay relay = new Relay(gateway(0));
                TokenVerifier verifier = Verifiers.ready(Verifiers.of(ISSUERS + "signed")
                        .gateway(relay.realmUrl("signed"))
                        .maxStaleness(Duration.ofSeconds(2)))) {
            relay.cut();
            revoked.forEach(token -> app.revoke(token).assertOk());
            relay.connectTo(gateway(1));
            revoked.forEach(token -> Verifiers.awaitRevoked(verifier, token));
            assertThat(relay.answered()).containsOnlyOnce("event: snapshot");

            await().until(verifier::isReady);
            processor.signal("STOP");
            try {
                await().until(() -> verifier.verify(kept) instanceof Verification.Unknown);
            } finally {
                processor.signal("CONT");
            }
            await().atMost(Duration.ofMinutes(1)).until(() -> app.revoke(kept).status() == 200);
            Verifiers.awaitRevoked(verifier, kept);
        }
    }

    @Test
    void processorAnswersHealthButNoClient() {
        Node processor = cluster.running("processor").get(0);

        Answer.get(processor.url() + "/health/live").assertOk();
        new App(processor, "server", "app").send(new ClientCredentialsGrant()).assertError(404, "not_found");
    }

    @Test
    @Order(Order.DEFAULT + 2)
    @Tag("slow")
    void promisesHoldThroughAShortRunOfFaults() throws Exception {
        FaultRun.run(cluster, 147, 3, 3_000);
    }

    private Node gateway(int index) {
        return cluster.running("gateway").get(index);
    }

    private App app(int gateway, Form form) {
        return new App(gateway(gateway), form.realm(), "app");
    }
}
