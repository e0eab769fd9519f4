package dev.jeton.system.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.TunnelProxy;
import dev.jeton.system.support.WebApp;
import dev.jeton.system.support.Wire;
import java.io.IOException;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One node behind a proxy with a path prefix, whose own way out is an {@code HTTPS_PROXY}. The test plays both proxies. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@OwnServers
class BehindProxyTest {
    private static final String PUBLIC_URL = "https://auth.example/am";
    private static final String BASE = "/oauth2/realms/root/realms/alpha";
    private static final String YAML = """
            publicUrl: https://auth.example/am
            trustedProxies: [127.0.0.0/8]
            realms:
              alpha:
                administrators: [alice]
                users: {alice: {password: "${SECRET}"}}
                clients:
                  app:
                    secret: ${SECRET}
                    grantTypes: [client_credentials, password, refresh_token]
                    scopes: [jeton-admin]
                    resources: [urn:a, urn:b]
                  web:
                    secret: ${SECRET}
                    grantTypes: [authorization_code, refresh_token]
                    scopes: [openid, jeton-admin]
                    redirectUris: ["https://app.example/callback?keep=1"]
                    resources: [urn:a, urn:b]
                  weak: {secret: short, grantTypes: [client_credentials]}
                  keyed: {jwksUri: "https://keys.example/jwks", grantTypes: [client_credentials]}
              one: {issuer: "https://one.example/id"}
              two: {issuer: "https://two.example/id"}
            """;

    private final Path folder = Shared.folder("behind-proxy");
    private TunnelProxy outbound;
    private Node node;

    @BeforeAll
    void start() throws Exception {
        outbound = new TunnelProxy("keys.example", Signer.KNOWN.jwks(), folder);
        Map<String, String> environment = Realms.environment();
        environment.putAll(Map.of(
                "HTTPS_PROXY", "http://jeton:p%40ss@127.0.0.1:" + outbound.port(), "NO_PROXY", "internal.example"));
        environment.merge("JETON_JAVA_OPTS", " " + outbound.trustOptions(), String::concat);
        node = new Node(
                        folder,
                        environment,
                        List.of(
                                "--config",
                                Product.write(folder.resolve("jeton.yaml"), YAML)
                                        .toString(),
                                "--log-format",
                                "json"))
                .start()
                .awaitReady();
    }

    @AfterAll
    void stop() throws IOException {
        node.close();
        outbound.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/am"})
    void everyRouteWorksWhetherThePrefixIsKeptOrStripped(String prefix) {
        App app = new App(node.url() + prefix + BASE, "app", Realms.SECRET);
        String admin = app.token("jeton-admin");

        app.sendWithProof(
                        new ClientCredentialsGrant(),
                        Signer.create().proof("POST", PUBLIC_URL + BASE + "/access_token", null))
                .assertOk();
        for (String path : List.of(
                "/health/ready",
                "/console/",
                "/console/main.js",
                "/admin/v1/realms/alpha/keys",
                BASE + "/assets/pages.css")) {
            Answer.get(node.url() + prefix + path, "Authorization", "Bearer " + admin)
                    .assertOk();
        }
        for (String path : List.of(
                prefix + BASE + "/.well-known/openid-configuration",
                "/.well-known/oauth-authorization-server/am" + BASE)) {
            assertThat(Answer.get(node.url() + path).text("issuer")).isEqualTo(PUBLIC_URL + BASE);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "Host: one.example, one",
        "Host: TWO.example:443, two",
        "Host: two.example:8443, two",
        "'Host: jeton\r\nX-Forwarded-Host: two.example', two"
    })
    void issuersThatDifferOnlyByHostEachGetTheirOwnMetadata(String headers, String realm) throws IOException {
        assertThat(Wire.raw(
                        node.port(), "GET /id/.well-known/openid-configuration HTTP/1.1\r\n" + headers + "\r\n\r\n"))
                .contains("\"issuer\":\"https://" + realm + ".example/id\"");
    }

    @Test
    void guesserIsSlowedAndLoggedByTheAddressThatTheProxyStates() throws ParseException {
        Answer first = weakClient("guess", "203.0.113.1, 198.51.100.7").assertError(401, "invalid_client");
        await().until(() -> weakClient("guess", "198.51.100.7").status() == 429);

        weakClient("short", "198.51.100.8").assertOk();
        assertThat(JSONObjectUtils.parse(node.process()
                        .awaitOutput("(?m)^\\{.*" + first.text("error_id") + ".*}$")
                        .group()))
                .containsAllEntriesOf(Map.of(
                        "message",
                        "client authentication failed",
                        "realm",
                        "alpha",
                        "name",
                        "weak",
                        "address",
                        "198.51.100.7",
                        "reason",
                        "wrong_secret"));
    }

    @Test
    void keySetComesThroughTheOutboundProxy() {
        new App(node.url() + BASE, "keyed", null)
                .post(
                        "access_token",
                        "grant_type=client_credentials",
                        Signer.KNOWN.sign(Signer.claims("keyed", "keyed", PUBLIC_URL + BASE, 0)))
                .assertOk();

        assertThat(outbound.requests())
                .singleElement()
                .asString()
                .startsWith("CONNECT keys.example:443 ")
                .contains("Basic " + Base64.getEncoder().encodeToString("jeton:p@ss".getBytes(UTF_8)));
    }

    @Test
    void resourceThatIsTakenFromAClientLeavesItsNextToken() {
        App app = new App(node.url() + BASE, "app", Realms.SECRET);
        String refreshToken = app.post(
                        "access_token",
                        "grant_type=password&username=alice&resource=urn:a&resource=urn:b&password=" + Realms.SECRET)
                .tokens()
                .refresh();

        WebApp web = new WebApp(new App(node.url() + BASE, "web", Realms.SECRET));
        String onlyForA = web.redeem(new Browser(node)
                        .open(web.url("jeton-admin") + "&resource=urn:a")
                        .submit("username", "alice", "password", Realms.SECRET)
                        .allow())
                .tokens()
                .refresh();

        Product.write(folder.resolve("jeton.yaml"), YAML.replace("urn:a, urn:b", "urn:b"));
        node.process().awaitOutput("new configuration is in force");

        assertThat(app.introspect(app.refresh(refreshToken).tokens().access()).json())
                .containsEntry("aud", List.of("urn:b"));
        assertThat(web.app()
                        .introspect(web.app().refresh(onlyForA).tokens().access())
                        .json())
                .as("with its last resource go the scopes that were approved there")
                .containsEntry("aud", "web")
                .containsEntry("scope", "openid");
    }

    private Answer weakClient(String secret, String forwardedFor) {
        HTTPRequest request =
                new App(node.url() + BASE, "weak", secret).form("access_token", "grant_type=client_credentials");
        request.setHeader("X-Forwarded-For", forwardedFor);
        return Answer.to(request);
    }
}
