package dev.jeton.system.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.jeton.schemas.Topics;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What analysts get: the events as JSON, with the ids and the trace that they know from elsewhere. */
@OwnServers
class EventsTest {
    private static final String TRACE = "00-" + "a1".repeat(16) + "-" + "b2".repeat(8) + "-01";
    private static Node node;

    @BeforeAll
    static void start() {
        node = Realms.embedded(
                        Shared.folder("json-events"),
                        Realms.yaml(),
                        "--json-events",
                        "--log-format",
                        "json",
                        "--partitions",
                        "2")
                .start()
                .awaitReady();
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @EveryForm
    void idsAndTheTraceAreTheSameEverywhere(Form form) {
        App app = new App(node, form.realm(), "app");
        String token = traced(app, "access_token", "grant_type=client_credentials")
                .tokens()
                .access();
        Answer claims = app.introspect(token);
        String grant = claims.text("authGrantId");
        traced(app, "token/revoke", "token=" + token).assertOk();

        assertThat(awaitEventsOf(grant, 2))
                .allSatisfy(event -> assertThat(event)
                        .contains(
                                member("grantId", grant),
                                member("auditTrackingId", claims.text("auditTrackingId")),
                                member("traceparent", TRACE)));
        await().untilAsserted(() -> assertThat(node.process().output().lines())
                .filteredOn(line -> line.contains(member("grantId", grant)))
                .hasSize(2)
                .allMatch(line -> line.contains(member("traceparent", TRACE))));
    }

    @Test
    void traceReachesRefreshesAdministratorsRevocationsAndRefusalsButNoStore() {
        App app = new App(node, Form.SERVER.realm(), "app");
        String refresh = "grant_type=refresh_token&refresh_token=";
        Pair tokens = traced(app, "access_token", refresh + app.logIn("alice").refresh())
                .tokens();
        String grant = app.introspect(tokens.access()).text("authGrantId");
        AdminApi admin = AdminApi.of(node, Form.SERVER.realm());
        admin.send("post", "/revocations", "{" + member("grantId", grant) + "}", "traceparent", TRACE)
                .assertOk();
        String errorId = traced(app, "access_token", refresh + "unknown").text("error_id");

        assertThat(awaitEventsOf(grant, 3))
                .extracting(event -> event.contains(TRACE))
                .containsExactly(false, true, true);
        await().until(() ->
                node.process().output().lines().anyMatch(line -> line.contains(errorId) && line.contains(TRACE)));
        assertThat(admin.get("/grants/" + grant).assertOk().body())
                .contains("redeemed")
                .doesNotContain(TRACE);
    }

    @Test
    void grantIsFoundByTheSpellingThatProtobufsToolsPrint() {
        App app = new App(node, Form.SERVER.realm(), "app");
        String grant = Stream.generate(() -> app.introspect(app.token()).text("authGrantId"))
                .filter(id -> id.contains("_"))
                .findFirst()
                .orElseThrow();
        String standard =
                Base64.getEncoder().encodeToString(Base64.getUrlDecoder().decode(grant));
        List<String> copied = awaitEventsOf(grant, 1);

        assertThat(Cli.jsonLines(Cli.on(node, 0, "events", "--grant=" + standard)))
                .isEqualTo(Cli.jsonLines(copied.get(0)));
        AdminApi.of(node, Form.SERVER.realm())
                .revoke("{" + member("grantId", standard) + "}")
                .assertOk();
    }

    @Test
    void filterFindsARevocationBehindAFloodOfIssues() {
        App app = new App(node, Form.SIGNED.realm(), "app");
        app.revoke(app.logIn("bob").refresh()).assertOk();
        IntStream.range(0, 300).forEach(any -> app.token());
        AdminApi admin = AdminApi.of(node, Form.SIGNED.realm());

        await().untilAsserted(() -> assertThat(AdminApi.items(admin.get("/activity"), "events"))
                .hasSize(50)
                .extracting("type")
                .containsOnly("issued"));
        assertThat(AdminApi.items(admin.get("/activity?type=GRANT_REVOKED&subject=(usr!bob)&clientId=app"), "events"))
                .extracting("subject")
                .containsExactly("bob");
        assertThat(AdminApi.items(admin.get("/activity?type=grant_revoked&clientId=other"), "events"))
                .isEmpty();
        assertThat(Cli.on(node, 2, "events", "--since", "yesterday")).contains("is not a time such as");
        admin.get("/activity?type=revoked").assertError(400, "invalid_request");
        assertThat(Cli.on(node, 0, "events", "--realm", "/signed", "--subject", "(usr!bob)"))
                .hasLineCount(2);
        assertThat(AdminApi.items(admin.get("/traffic"), "minutes").stream()
                        .mapToLong(minute -> (Long) minute.get("requests"))
                        .sum())
                .isGreaterThan(300);
    }

    @Test
    void eachEventIsCopiedOnceAcrossACrash() {
        App app = new App(node, Form.SERVER.realm(), "app");
        IntStream.range(0, 200).forEach(any -> app.token());
        node.close();
        node.start().awaitReady();
        app.revoke(app.token()).assertOk();

        await().untilAsserted(() -> assertThat(Cli.jsonLines(String.join("\n", copied(record -> true))))
                .hasSizeGreaterThan(201)
                .containsExactlyInAnyOrderElementsOf(Cli.jsonLines(Cli.on(node, 0, "events"))));
    }

    @Test
    @Tag("slow")
    void topicThatWasMadeWithFewerPartitionsGetsThemAll() throws Exception {
        Path folder = Shared.folder("json-narrow");
        try (Broker broker = Broker.lone(folder.resolve("broker"), Product.SHORT_LIVED)
                        .start()
                        .awaitReady();
                Admin admin = Kafka.at(broker.address()).admin();
                Node wide = Realms.node(
                        folder, Realms.yaml(), "--kafka", broker.address(), "--json-events", "--partitions", "2")) {
            admin.createTopics(List.of(new NewTopic(Topics.JSON_EVENTS, 1, (short) 1)))
                    .all()
                    .get();
            App app = new App(wide.start().awaitReady(), Form.SERVER.realm(), "app");

            IntStream.range(0, 20).forEach(any -> app.logIn("alice"));

            await().until(() ->
                    Kafka.at(broker.address()).read(Topics.JSON_EVENTS).size() == 20);
        }
    }

    @Test
    @Tag("interop")
    void kcatReadsThemWithoutCode() {
        App app = new App(node, Form.SERVER.realm(), "app");
        String grant = app.introspect(app.token()).text("authGrantId");
        String event = awaitEventsOf(grant, 1).get(0);
        String settings = node.dataDir().resolve("kafka-client.properties").toString();
        Path folder = Shared.folder("kcat");

        try (Child kcat = new Child(
                List.of("kcat", "-F", settings, "-C", "-e", "-K", " ", "-t", Topics.JSON_EVENTS), Map.of(), folder)) {
            assertThat(kcat.awaitExit()).as(kcat.output()).isZero();
            assertThat(kcat.output().lines()).contains(grant + " " + event);
        }
    }

    private static Answer traced(App app, String route, String form) {
        HTTPRequest request = app.form(route, form);
        request.setHeader("Traceparent", TRACE);
        return Answer.to(request);
    }

    private static List<String> awaitEventsOf(String grant, int count) {
        return await().until(
                        () -> copied(record -> Arrays.equals(record.key(), grant.getBytes(UTF_8))),
                        found -> found.size() == count);
    }

    private static List<String> copied(Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
        return Kafka.of(node).read(Topics.JSON_EVENTS).stream()
                .filter(wanted)
                .map(record -> new String(record.value(), UTF_8))
                .toList();
    }

    private static String member(String name, String value) {
        return "\"" + name + "\":\"" + value + "\"";
    }
}
