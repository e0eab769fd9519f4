package dev.jeton.system.verifying;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Nginx;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Relay;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import dev.jeton.system.support.Wire;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SidecarTest {
    private final Path folder = Shared.folder("sidecar");
    private final App app = Shared.app(Form.SIGNED, "app");
    private final String url = "http://127.0.0.1:" + Product.freePort();
    private Relay relay;
    private Child sidecar;

    @BeforeAll
    void start() throws IOException {
        relay = new Relay(Shared.server());
        sidecar = sidecar(
                Realms.SECRET,
                "--port",
                "" + URI.create(url).getPort(),
                "--gateway",
                relay.realmUrl("signed").toString(),
                "--max-staleness",
                "3",
                "--require-scope",
                "read");
        sidecar.awaitOutput("is ready");
    }

    @AfterAll
    void stop() {
        sidecar.close();
        relay.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"app", "by-reference"})
    void introspectionSaysWhatJetonWould(String client) {
        App issuer = Shared.app(Form.SIGNED, client);
        App local = new App(url, "anyone", "anything");
        String token = issuer.logIn("alice").access();
        Map<String, Object> expected = issuer.introspect(token).json();
        expected.remove("expires_in");

        assertThat(local.introspect(token).json()).containsAllEntriesOf(expected);
        issuer.revoke(token).assertOk();
        await().until(() -> !local.isActive(token));
    }

    @Test
    void authAnswersWithIdentityOr401() {
        Answer answer = auth("bearer " + app.logIn("zoë\u202e").access()).assertOk();

        assertThat(Stream.of("Subject", "User", "Client-Id", "Scope").map(name -> answer.header("X-Auth-" + name)))
                .containsExactly("(usr!zo%C3%AB%E2%80%AE)", "zo%C3%AB%E2%80%AE", "app", "read");
        for (Answer refused : List.of(
                Answer.get(url + "/auth"),
                auth("Basic eDp5"),
                auth("Bearer x.y.z"),
                auth("Bearer " + "x".repeat(20_000)),
                auth("Bearer " + app.logIn("alice").refresh()))) {
            assertThat(refused.assertError(401, "invalid_token").header("WWW-Authenticate"))
                    .startsWith("Bearer");
        }
    }

    @Test
    void tokenWithoutTheRequiredScopeIs403WithAChallenge() {
        assertThat(auth("Bearer " + app.token("write"))
                        .assertError(403, "insufficient_scope")
                        .header("WWW-Authenticate"))
                .isEqualTo("Bearer error=\"insufficient_scope\", scope=\"read\"");
        Answer.get(url + "/.well-known/oauth-protected-resource").assertError(404, "not_found");
    }

    @Test
    void boundTokenPassesOnlyWithItsProof() {
        Signer key = Signer.create();
        String token =
                app.sendWithProof(new ClientCredentialsGrant(), key).tokens().access();

        auth("Bearer " + token).assertError(401, "invalid_token");
        auth("DPoP " + token).assertError(401, "invalid_token");
        Answer.get(
                        url + "/auth/orders",
                        "Authorization",
                        "DPoP " + token,
                        "DPoP",
                        key.proof("GET", url + "/orders", token))
                .assertOk();
    }

    @Test
    void originalPathIsTakenAsBrowsersSendItAndNeverRoutes() throws IOException {
        int port = URI.create(url).getPort();

        assertThat(Wire.raw(
                        port,
                        "GET /auth/a|b?c={d}^[ HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer " + app.token()
                                + "\r\n\r\n"))
                .startsWith("HTTP/1.1 200");
        assertThat(Wire.raw(port, "GET /auth/../health/live HTTP/1.1\r\nHost: x\r\n\r\n"))
                .startsWith("HTTP/1.1 401");
    }

    @Test
    void staleFeedIs503UntilItIsBack() {
        String token = "Bearer " + app.token();

        relay.cut();
        await().until(() -> auth(token).status() == 503);
        assertThat(Stream.of("live", "ready")
                        .map(probe -> Answer.get(url + "/health/" + probe).status()))
                .containsExactly(200, 503);
        relay.connectTo(Shared.server());

        await().until(() -> auth(token).status() == 200);
    }

    @Test
    void wrongSecretIsOneSentence() {
        Child refused = sidecar("wrong", "--port", "0");

        assertThat(refused.awaitExit()).isOne();
        assertThat(refused.output()).hasLineCount(1).contains("refuses the client's id or secret");
    }

    @Test
    @Tag("interop")
    void nginxPassesOnWhatTheSidecarAllows() throws IOException {
        String front = "http://127.0.0.1:" + Product.freePort();
        Stub.on(
                "/orders",
                exchange -> Stub.answer(
                        exchange,
                        200,
                        exchange.getRequestHeaders().get("X-Auth-Subject").toString()));
        String server = Files.readString(Product.CHECKOUT.resolve("examples/nginx.conf"))
                .replace("127.0.0.1:8000", front.substring("http://".length()))
                .replace("http://127.0.0.1:3000", Stub.url())
                .replace("http://127.0.0.1:8180", url);
        String token = app.token();
        Signer key = Signer.create();
        String bound =
                app.sendWithProof(new ClientCredentialsGrant(), key).tokens().access();
        Supplier<Answer> call = () ->
                Answer.get(front + "/orders", "Authorization", "Bearer " + token, "X-Auth-Subject", "(usr!admin)");

        try (Child nginx = Nginx.serving(server, folder)) {
            await().ignoreExceptions()
                    .untilAsserted(() ->
                            assertThat(call.get().body()).as(nginx.output()).isEqualTo("[(age!app)]"));
            Answer.get(
                            front + "/orders?page=2",
                            "Authorization",
                            "DPoP " + bound,
                            "DPoP",
                            key.proof("GET", front + "/orders", bound))
                    .assertOk();
            for (String host : List.of("other.example", "x?", "a_b.example")) {
                String request =
                        "GET /orders HTTP/1.1\r\nConnection: close\r\nHost: %s\r\nAuthorization: DPoP %s\r\nDPoP: %s\r\n\r\n"
                                .formatted(
                                        host,
                                        bound,
                                        key.proof(
                                                "GET",
                                                host.equals("x?") ? "http://x/" : "http://" + host + "/orders",
                                                bound));
                assertThat(Wire.raw(URI.create(front).getPort(), request)).matches("(?s)HTTP/1.1 40[01] .*");
            }
            assertThat(Answer.get(front + "/orders", "Authorization", "Bearer " + app.token("write"))
                            .assertStatus(403)
                            .header("WWW-Authenticate"))
                    .contains("insufficient_scope");
            relay.cut();
            await().until(() -> call.get().status() == 503);
            app.revoke(token).assertOk();
            relay.connectTo(Shared.server());
            await().until(() -> call.get().status() == 401
                    && Answer.get(url + "/health/ready").status() == 200);
        }
    }

    private Answer auth(String authorization) {
        return Answer.get(url + "/auth", "Authorization", authorization);
    }

    private Child sidecar(String secret, String... flags) {
        return Product.run(
                folder,
                Product.shortLived(Map.of("JETON_CLIENT_SECRET", secret)),
                Stream.concat(Stream.of("sidecar", "--issuer", app.base(), "--client-id", "api"), Stream.of(flags))
                        .toList());
    }
}
