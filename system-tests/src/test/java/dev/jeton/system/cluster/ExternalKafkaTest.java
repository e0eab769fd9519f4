package dev.jeton.system.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.InvalidProtocolBufferException;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.schemas.events.Event;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Certificate;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A node on a broker of its own that demands TLS and SASL, and that the test can take away. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@OwnServers
class ExternalKafkaTest {
    private static final String PASSWORD = UUID.randomUUID().toString();
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"jeton\" password=\"" + PASSWORD
                    + "\"";

    private final Path folder = Shared.folder("external");
    private Certificate tls;
    private Map<String, String> client;
    private Broker broker;
    private Node node;

    @BeforeAll
    void start() throws Exception {
        tls = Certificate.create(folder);
        client = Map.of(
                "security.protocol",
                "SASL_SSL",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN + ";",
                "ssl.truststore.type",
                "PEM",
                "ssl.truststore.location",
                tls.certificate().toString());
        broker = new Broker(
                folder.resolve("broker"),
                Product.freePort(),
                Product.SHORT_LIVED,
                Map.of(
                        "listener.security.protocol.map",
                        "BROKER:SASL_SSL,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms",
                        "PLAIN",
                        "sasl.mechanism.inter.broker.protocol",
                        "PLAIN",
                        "listener.name.broker.plain.sasl.jaas.config",
                        LOGIN + " user_jeton=\"" + PASSWORD + "\";",
                        "ssl.keystore.type",
                        "PEM",
                        "ssl.keystore.location",
                        tls.both().toString(),
                        "ssl.truststore.type",
                        "PEM",
                        "ssl.truststore.location",
                        tls.certificate().toString()));
        broker.start().awaitReady();
        node = node("all", client, "--partitions", "1").start().awaitReady();
    }

    @AfterAll
    void stop() {
        node.close();
        broker.close();
    }

    @Test
    void refreshThatWasAnswered503CanBeRetriedThoughItsRecordReachedTheLog() {
        Map<App, Pair> logins = Stream.of(Form.values())
                .map(form -> new App(node, form.realm(), "app"))
                .collect(Collectors.toMap(app -> app, app -> app.logIn("alice")));
        List<App> apps = List.copyOf(logins.keySet());
        logins.forEach(
                (app, tokens) -> assertThat(app.isActive(tokens.refresh())).isTrue());

        // The commands wait in the socket, and the broker appends them when it wakes.
        broker.process().signal("STOP");
        List<Answer> answers = Race.of(
                apps.size(), i -> apps.get(i).refresh(logins.get(apps.get(i)).refresh()));
        Answer issue = apps.get(0).send(new ClientCredentialsGrant());
        Answer check = apps.get(0).introspect(logins.get(apps.get(0)).access());
        int readiness = Answer.get(node.url() + "/health/ready").status();
        broker.process().signal("CONT");

        answers.forEach(answer -> answer.assertError(503, "temporarily_unavailable"));
        assertThat(List.of(issue.status(), check.status(), readiness)).containsOnly(503);
        logins.forEach((app, tokens) -> {
            Answer retried = await().atMost(Duration.ofMinutes(1))
                    .until(() -> app.refresh(tokens.refresh()), answer -> answer.status() != 503);
            assertThat(List.of(tokens.access(), retried.tokens().refresh())).allMatch(app::isActive);
        });
        await().until(() -> kafka().read("jeton.events").stream().anyMatch(record -> isWithdrawal(record.value())));
    }

    @Test
    void gatewayServesTlsAndFinishesItsRequestsOnSigterm() throws Exception {
        App elsewhere = new App(node, "server", "app");
        String spent = elsewhere.logIn("alice").refresh();
        elsewhere.refresh(spent).assertOk();
        HttpClient https = HttpClient.newBuilder().sslContext(tls.trusting()).build();

        try (Node gateway = node(
                        "gateway",
                        client,
                        "--role",
                        "gateway",
                        "--tls-cert",
                        "" + tls.certificate(),
                        "--tls-key",
                        "" + tls.key())
                .start()
                .awaitReady()) {
            // Reuse that another gateway must be given time to withdraw is a slow request.
            CompletableFuture<HttpResponse<String>> slow = https.sendAsync(
                    HttpRequest.newBuilder(
                                    URI.create(gateway.realmUrl("server").replace("http:", "https:") + "/access_token"))
                            .header("Authorization", elsewhere.basic().toHTTPAuthorizationHeader())
                            .header("Content-Type", "application/x-www-form-urlencoded")
                            .POST(HttpRequest.BodyPublishers.ofString(
                                    "grant_type=refresh_token&refresh_token=" + spent))
                            .build(),
                    BodyHandlers.ofString());
            await().pollInterval(Duration.ofMillis(10)).until(() -> gateway.metric("jeton_http_in_flight") > 0);

            assertThat(gateway.process().stop()).isZero();
            assertThat(slow.get().body()).contains("invalid_grant");
        }
    }

    @Test
    void wrongKafkaPasswordIsOneSentence() {
        Map<String, String> wrong = new HashMap<>(client);
        wrong.put("sasl.jaas.config", LOGIN.replace(PASSWORD, "guess") + ";");

        assertThat(failureOf(node("wrong", wrong)))
                .contains("refuses Jeton", "Authentication failed")
                .doesNotContain("guess");
    }

    @Test
    void topicSettingThatWouldDiscardRecordsIsNamed() throws Exception {
        setLogRetention("60000");
        try {
            assertThat(failureOf(node("unsafe", client))).contains("jeton.log has retention.ms=60000", "set it to -1");
        } finally {
            setLogRetention("-1");
        }
    }

    private void setLogRetention(String value) throws Exception {
        try (Admin admin = kafka().admin()) {
            admin.incrementalAlterConfigs(Map.of(
                            new ConfigResource(ConfigResource.Type.TOPIC, "jeton.log"),
                            List.of(new AlterConfigOp(
                                    new ConfigEntry("retention.ms", value), AlterConfigOp.OpType.SET))))
                    .all()
                    .get();
        }
    }

    private static boolean isWithdrawal(byte[] value) {
        try {
            return Event.parseFrom(value).hasUseWithdrawn();
        } catch (InvalidProtocolBufferException e) {
            throw new AssertionError(e);
        }
    }

    private static String failureOf(Node failing) {
        assertThat(failing.start().process().awaitExit()).isOne();
        assertThat(failing.process().output()).hasLineCount(1);
        return failing.process().output();
    }

    private Kafka kafka() {
        return new Kafka(Map.copyOf(client)).with("bootstrap.servers", broker.address());
    }

    private Node node(String name, Map<String, String> kafkaConfig, String... flags) {
        Path file = Product.write(folder.resolve(name + ".properties"), kafkaConfig);
        return Realms.node(
                folder.resolve(name),
                Realms.yaml(),
                Stream.concat(
                                Stream.of("--kafka", broker.address(), "--kafka-config", file.toString()),
                                Stream.of(flags))
                        .toArray(String[]::new));
    }
}
