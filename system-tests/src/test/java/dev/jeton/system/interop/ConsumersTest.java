package dev.jeton.system.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.File;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples, and Kafka itself, as APIs that take Jeton's tokens. */
class ConsumersTest {
    private static final Path EXAMPLES = Product.CHECKOUT.resolve("examples");

    private final Path folder = Shared.folder("consumers");
    private final App app = Shared.app(Form.SIGNED, "app");
    private final int port = Product.freePort();

    @Test
    void verifierExampleRefusesARevokedToken() {
        String token = tokenForOrders(app, "read");

        try (Child api = java(
                app,
                "-cp",
                Product.COMMAND.resolveSibling("../lib") + "/*" + File.pathSeparator
                        + EXAMPLES.resolve("orders-api/target/classes"),
                "dev.jeton.example.orders.OrdersApi")) {
            api.awaitOutput("is ready");
            assertThat(Stream.of(token, tokenForOrders(app, "write"), app.token())
                            .map(this::call)
                            .map(Answer::status))
                    .containsExactly(200, 403, 401);
            app.revoke(token).assertOk();
            await().until(() -> call(token).status() == 401);
        }
    }

    @ParameterizedTest
    @CsvSource({"jwt, SIGNED", "introspection, SERVER"})
    @Tag("interop")
    void stockSpringResourceServerTakesAccessTokensAndNothingElse(String mode, Form form) throws IOException {
        App client = Shared.app(form, "app");
        Pair tokens = client.post(
                        "access_token",
                        "grant_type=password&resource=orders-api&username=alice&password="
                                + URLEncoder.encode(Realms.PASSWORD, UTF_8))
                .tokens();
        Path built = EXAMPLES.resolve("spring-api/target");
        String classpath = built.resolve("classes") + File.pathSeparator + Files.readString(built.resolve("classpath"));

        try (Child api = java(
                client,
                "-cp",
                classpath,
                "dev.jeton.example.SpringApi",
                "--spring.profiles.active=" + mode,
                "--server.port=" + port)) {
            api.awaitOutput("Started SpringApi");
            assertThat(call(tokens.access()).assertOk().body()).contains("(usr!alice)", "SCOPE_read");
            assertThat(Stream.of(tokens.refresh(), client.token())
                            .map(this::call)
                            .map(Answer::status))
                    .containsOnly(401);
            client.revoke(tokens.access()).assertOk();
            assertThat(call(tokens.access()).status())
                    .as("Spring's own JWT check cannot see a revocation")
                    .isEqualTo(mode.equals("jwt") ? 200 : 401);
        }
    }

    @Test
    @Tag("interop")
    void kafkaClientLogsInWithAJetonToken() throws Exception {
        String keys = app.base() + "/connect/jwk_uri";
        String module = "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required";
        int plain = Product.freePort();
        int controller = Product.freePort();
        String allowed = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
        System.setProperty(allowed, app.uri("access_token").toString());
        Kafka kafka = Kafka.at("127.0.0.1:" + port)
                .with("security.protocol", "SASL_PLAINTEXT")
                .with("sasl.mechanism", "OAUTHBEARER")
                .with(
                        "sasl.login.callback.handler.class",
                        "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler")
                .with(
                        "sasl.oauthbearer.token.endpoint.url",
                        app.uri("access_token").toString())
                .with("sasl.jaas.config", module + ";");
        BiFunction<String, String, Admin> as =
                (id, secret) -> kafka.with("sasl.oauthbearer.client.credentials.client.id", id)
                        .with("sasl.oauthbearer.client.credentials.client.secret", secret)
                        .with("sasl.jaas.config", module + " unique=\"" + id + "\";")
                        .admin();

        try (Broker broker = new Broker(
                folder,
                plain,
                Map.of("JETON_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -D" + allowed + "=" + keys),
                Map.of(
                        "listeners",
                        "BROKER://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d,OAUTH://127.0.0.1:%d"
                                .formatted(plain, controller, port),
                        "controller.quorum.voters",
                        "1@127.0.0.1:" + controller,
                        "listener.security.protocol.map",
                        "BROKER:PLAINTEXT,CONTROLLER:PLAINTEXT,OAUTH:SASL_PLAINTEXT",
                        "listener.name.oauth.sasl.enabled.mechanisms",
                        "OAUTHBEARER",
                        "listener.name.oauth.oauthbearer.sasl.jaas.config",
                        module + ";",
                        "listener.name.oauth.oauthbearer.sasl.server.callback.handler.class",
                        "org.apache.kafka.common.security.oauthbearer.OAuthBearerValidatorCallbackHandler",
                        "sasl.oauthbearer.jwks.endpoint.url",
                        keys,
                        "sasl.oauthbearer.expected.issuer",
                        app.base(),
                        "sasl.oauthbearer.expected.audience",
                        "odd id"))) {
            broker.start().awaitReady();
            try (Admin expected = as.apply("odd id", Realms.ODD_SECRET);
                    Admin other = as.apply("other", Realms.SECRET)) {
                assertThat(expected.describeCluster().nodes().get()).hasSize(1);
                assertThatThrownBy(() -> other.describeCluster().nodes().get())
                        .hasCauseInstanceOf(SaslAuthenticationException.class);
            }
        }
    }

    private static String tokenForOrders(App client, String scope) {
        return client.post("access_token", "grant_type=client_credentials&resource=orders-api&scope=" + scope)
                .tokens()
                .access();
    }

    private Answer call(String token) {
        return Answer.get("http://127.0.0.1:" + port + "/", "Authorization", "Bearer " + token);
    }

    private Child java(App realm, String... arguments) {
        Stream<String> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1");
        return new Child(
                Stream.concat(java, Stream.of(arguments)).toList(),
                Map.of("ISSUER", realm.base(), "CLIENT_SECRET", Realms.SECRET, "PORT", "" + port),
                folder);
    }
}
