package dev.jeton.system.regions;

import static dev.jeton.system.regions.RegionPair.app;
import static dev.jeton.system.regions.RegionPair.awaitInactive;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.monitoring.Shipped;
import dev.jeton.system.reach.Reach;
import dev.jeton.system.reach.SignalReceiver;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Verifiers;
import dev.jeton.system.support.WebApp;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Isolated;

/** What holds across two regions. Each test leaves the link up. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Isolated
class RegionsTest {
    private static RegionPair pair;
    private static Node eu;
    private static Node us;

    @BeforeAll
    static void start() throws IOException {
        pair = new RegionPair();
        eu = pair.eu;
        us = pair.us;
    }

    @AfterAll
    static void stop() {
        pair.close();
    }

    @EveryForm
    @Order(1)
    void tokenWorksAtOnceInTheOtherRegionAndItsRevocationComesBack(Form form) {
        Pair tokens = app(eu, form).logIn("alice");
        for (Node node : List.of(us, eu, us, eu)) {
            assertThat(app(node, form).isActive(tokens.access())).isTrue();
            tokens = app(node, form).refresh(tokens.refresh()).tokens();
        }

        app(us, form).revoke(tokens.refresh()).assertOk();

        assertThat(app(us, form).isActive(tokens.access())).isFalse();
        awaitInactive(eu, form, tokens.access());
    }

    @Test
    @Order(1)
    void bulkRevocationsLogoutsAndWithdrawnKeysReachTheOtherRegionAndItsVerifiers() throws IOException {
        List<String> tokens = Stream.generate(
                        () -> app(eu, Form.SIGNED).logIn("dismissed").access())
                .limit(8)
                .toList();
        String ofTheKey = app(eu, Form.SIGNED).token();
        WebApp web = new WebApp(new App(eu, "server", "web"));
        Browser atHome = new Browser(eu);
        String idToken = web.signIn(atHome, "alice").text("id_token");
        Browser abroad = new Browser(us);
        abroad.cookies.putAll(atHome.cookies);
        assertThat(abroad.open(web.url()).answered("code")).isNotNull();

        String issuer = "http://127.0.0.1:8080/oauth2/realms/root/realms/signed";
        try (TokenVerifier verifier =
                Verifiers.ready(Verifiers.of(issuer).gateway(URI.create(us.realmUrl("signed"))))) {
            assertThat(verifier.verify(tokens.get(0))).isInstanceOf(Verification.Valid.class);
            AdminApi.of(eu, "signed").revoke("{\"subject\":\"dismissed\"}").assertOk();
            tokens.forEach(token -> Verifiers.awaitRevoked(verifier, token));
        }
        atHome.open(web.app().uri("connect/endSession") + "?id_token_hint=" + idToken);
        await().until(() -> abroad.open(web.url()).title().equals("Sign in"));

        String kid = AdminApi.items(AdminApi.of(us, "signed").get("/keys"), "keys").stream()
                .filter(key ->
                        key.get("purpose").equals("access") && key.get("region").equals("eu"))
                .map(key -> (String) key.get("kid"))
                .findFirst()
                .orElseThrow();
        Cli.withMasterKey(pair.folder, 0, "keys", "withdraw", "--kid", kid, "--kafka", pair.kafkaOf("us"));
        awaitInactive(eu, Form.SIGNED, ofTheKey);
        await().ignoreExceptionsInstanceOf(AssertionError.class)
                .until(() -> app(us, Form.SIGNED).isActive(app(eu, Form.SIGNED).token()));
    }

    @Test
    @Order(1)
    void streamHearsOfTheOtherRegionsRevocationOnceTheLinkIsBack() {
        pair.configure(pair.config.replace("  signed:\n", "  signed:\n    sharedSignals: {}\n"));
        SignalReceiver abroad = SignalReceiver.polling(AdminApi.of(us, "signed"));
        String grant = (String) Reach.claim(app(eu, Form.SIGNED).logIn("alice").access(), "authGrantId");

        pair.split();
        AdminApi.of(eu, "signed").revoke("{\"grantId\":\"" + grant + "\"}").assertOk();
        assertThat(abroad.waitingSubjects()).isEmpty();
        pair.heal();

        abroad.awaitSubject(grant);
        assertThat(abroad.waitingSubjects()).hasSize(1);
    }

    @Test
    @Order(2)
    void withTheMirrorStoppedTheHomeRegionIsAskedAndInventedTokensCannotFloodIt() throws Exception {
        pair.split();
        for (Form form : Form.values()) {
            Pair tokens = app(eu, form).logIn("alice");
            assertThat(app(us, form).isActive(tokens.access())).isTrue();
            Pair next = app(us, form).refresh(tokens.refresh()).tokens();
            assertThat(app(eu, form)
                            .isActive(app(eu, form)
                                    .refresh(next.refresh())
                                    .tokens()
                                    .access()))
                    .isTrue();
        }
        WebApp web = new WebApp(new App(eu, "server", "web"));
        String code = new Browser(eu).open(web.url()).logIn("alice").answered("code");
        App webAbroad = new App(us, "server", "web");
        String access = webAbroad.send(web.grant(code)).tokens().access();
        assertThat(web.app().isActive(access)).isTrue();
        web.app().send(web.grant(code)).assertError(400, "invalid_grant");

        double before = eu.metric("jeton_http_requests_seconds_count", "region-calls");
        long start = System.nanoTime();
        String stem = access.substring(0, 4);
        IntStream.range(0, 400)
                .parallel()
                .forEach(i -> assertThat(app(us, Form.SERVER)
                                .introspect(stem + "%022dA".formatted(i))
                                .body())
                        .containsAnyOf("{\"active\":false}", "temporarily_unavailable"));
        assertThat(eu.metric("jeton_http_requests_seconds_count", "region-calls") - before)
                .isBetween(1.0, 50 + 50 * (System.nanoTime() - start) / 1e9);
        new App(eu, "server", "public").post("region-calls", "call=forged").assertError(403, "access_denied");
        pair.heal();
    }

    @Test
    @Order(3)
    void splitRegionsServeAloneAndAgreeOnceHealed() {
        Map<Form, Pair> revoked = new EnumMap<>(Form.class);
        Map<Form, Pair> stolen = new EnumMap<>(Form.class);
        for (Form form : Form.values()) {
            revoked.put(form, app(eu, form).logIn("alice"));
            stolen.put(form, app(eu, form).logIn("bob"));
        }
        String bounded = new App(eu, "standard", "app").token();
        pair.configure(pair.config
                .replaceAll("\\{url: .*}", "{}")
                .replace("  standard:\n", "  standard:\n    maxReplicationLag: 2s\n"));
        pair.awaitLink();
        pair.split();
        String unheardOf = app(eu, Form.SERVER).token();
        await().until(() -> new App(us, "standard", "app").introspect(bounded).status() == 503);
        app(us, Form.SERVER).introspect(unheardOf).assertError(503, "temporarily_unavailable");
        assertThat(app(us, Form.SIGNED).isActive(app(eu, Form.SIGNED).token())).isTrue();
        assertThat(us.metric("jeton_region_lag_seconds", "eu", "partition=\"0\""))
                .isGreaterThan(2);

        Map<String, Form> doomed = new HashMap<>();
        for (Form form : Form.values()) {
            app(eu, form).revoke(revoked.get(form).refresh()).assertOk();
            doomed.put(
                    app(us, form).refresh(revoked.get(form).refresh()).tokens().access(), form);
            Stream.of(eu, us)
                    .forEach(node -> doomed.put(
                            app(node, form)
                                    .refresh(stolen.get(form).refresh())
                                    .tokens()
                                    .access(),
                            form));
        }
        pair.heal();

        doomed.forEach((token, form) -> Stream.of(eu, us).forEach(node -> awaitInactive(node, form, token)));
        assertThat(app(us, Form.SERVER).isActive(unheardOf)).isTrue();
        assertThat(new App(us, "standard", "app").isActive(bounded)).isTrue();
        // With no URL to ask, it waits for the mirror.
        assertThat(app(us, Form.SERVER).isActive(app(eu, Form.SERVER).token())).isTrue();
        assertThat(app(us, Form.SERVER).isActive(unheardOf.substring(0, 4) + "A".repeat(23)))
                .isFalse();
    }

    @Test
    @Order(3)
    void clientsCrossAndConvergeAfterEditsInBothRegions() {
        AdminApi here = AdminApi.of(eu, "signed");
        AdminApi there = AdminApi.of(us, "signed");
        App doomed = new App(
                us.realmUrl("signed"), "deleted", here.createService("deleted").secret());
        here.createService("edited");
        await().until(() -> there.get("/clients/edited").status() == 200);

        pair.split();
        here.send("delete", "/clients/deleted", null).assertStatus(204);
        there.send("patch", "/clients/deleted", "{\"name\":\"Kept\"}").assertOk();
        String late = doomed.token();
        String secret = here.send("post", "/clients/edited/secrets", "{\"previousValidFor\":0}")
                .text("secret");
        there.send("patch", "/clients/edited", "{\"scopes\":[\"write\"]}").assertOk();
        pair.heal();

        for (Node node : List.of(eu, us)) {
            await().untilAsserted(() -> {
                AdminApi.of(node, "signed").get("/clients/deleted").assertStatus(404);
                new App(node.realmUrl("signed"), "edited", secret).token("write");
            });
        }
        await().until(() -> doomed.send(new ClientCredentialsGrant()).status() == 401);
        here.createService("deleted");
        await().until(() -> there.get("/clients/deleted").status() == 200);
        Stream.of(eu, us).forEach(node -> await().until(() -> !new App(node, "signed", "api").isActive(late)));
    }

    @Test
    @Order(4)
    void mirrorKilledMidStreamLosesNothingAndCopiesNoCopies() throws Exception {
        App home = app(eu, Form.SERVER);
        Map<String, Boolean> expected = new HashMap<>();
        for (int i = 0; i < 200; i++) {
            String token = home.token();
            expected.put(token, i % 2 == 0 || home.revoke(token).status() != 200);
            if (i == 100) {
                pair.mirrors.get(1).kill();
                pair.mirrors.set(1, pair.composition.run("mirror-us"));
            }
        }
        pair.awaitLink();

        expected.forEach((token, active) ->
                assertThat(app(us, Form.SERVER).isActive(token)).isEqualTo(active));
        assertThat(pair.mirrors.get(1).output()).doesNotContain("ERROR");
        Kafka kafka = Kafka.at(pair.kafkaOf("us"));
        try (Admin admin = kafka.admin()) {
            assertThat(admin.listTopics().names().get().stream().filter(name -> name.matches("(eu|us)\\..*jeton.*")))
                    .containsExactlyInAnyOrder("eu.jeton.events", "eu.jeton.keys", "eu.jeton.clients");
            ConfigResource keys = new ConfigResource(ConfigResource.Type.TOPIC, "eu.jeton.keys");
            assertThat(admin.describeConfigs(List.of(keys))
                            .all()
                            .get()
                            .get(keys)
                            .get("cleanup.policy")
                            .value())
                    .as("or keys would expire")
                    .isEqualTo("compact");
        }
        List<Event> own = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record :
                Kafka.at(pair.kafkaOf("eu")).read("jeton.events")) {
            own.add(Event.parseFrom(record.value()));
        }
        assertThat(own).extracting(Event::getRegion).containsOnly("eu");
        assertThat(own).extracting(Event::getId).doesNotHaveDuplicates().hasSizeGreaterThan(300);
    }

    @Test
    @Order(4)
    void factThatWasRolledBackAtHomeIsNotMirrored() {
        String token = app(eu, Form.SERVER).token();
        CutOff.Builder everything = CutOff.newBuilder().setRealm("server").setUntilMs(System.currentTimeMillis());
        Event fact = Event.newBuilder()
                .setVersion(1)
                .setTimeMs(everything.getUntilMs())
                .setRegion("eu")
                .setCutOff(everything)
                .build();
        pair.publishAndAbort("eu", fact);
        pair.awaitLink();

        assertThat(app(us, Form.SERVER).isActive(token)).isTrue();
    }

    @Test
    @Order(5)
    void everyMetricThatAnAlertOrTheDashboardNamesExists() {
        List<String> named = Shipped.metricNames();

        assertThat(eu.metrics().lines().map(line -> line.split("[{ ]")[0])).containsAll(named);
        assertThat(named).contains("jeton_region_lag_seconds");
        assertThat(eu.metrics().lines()).as("a metric without help").noneMatch(line -> line.matches("# HELP \\S+ *"));
    }

    @Test
    @Order(6)
    void regionLostForGoodLeavesItsTokensAndRevocationsBehind() {
        Map<Form, Pair> live = new EnumMap<>(Form.class);
        Stream.of(Form.values()).forEach(form -> live.put(form, app(eu, form).logIn("alice")));
        String revoked = app(eu, Form.SIGNED).token();
        app(eu, Form.SIGNED).revoke(revoked).assertOk();
        pair.awaitLink();
        pair.mirrors.forEach(Child::kill);
        String lost = app(eu, Form.SERVER).token();
        eu.close();
        pair.composition.brokers().get("kafka-eu").close();

        app(us, Form.SERVER).introspect(lost).assertError(503, "temporarily_unavailable");
        pair.configure(pair.config.replaceAll("eu: \\{url: .*}", "eu: {retired: true}"));

        assertThat(app(us, Form.SERVER).isActive(lost)).isFalse();
        assertThat(app(us, Form.SIGNED).isActive(revoked)).isFalse();
        live.forEach((form, tokens) -> assertThat(app(us, form)
                        .isActive(
                                app(us, form).refresh(tokens.refresh()).tokens().access()))
                .isTrue());
    }
}
