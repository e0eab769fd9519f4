package dev.jeton.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.dpop.DPoPProofFactory;
import com.nimbusds.oauth2.sdk.dpop.DefaultDPoPProofFactory;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.token.AccessToken;
import dev.jeton.testkit.JetonExtension;
import dev.jeton.testkit.TestClient;
import dev.jeton.verifier.TokenVerifier;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The profile {@code verifier}, against a real Jeton. */
class SpringApiTest {
    @RegisterExtension
    static final JetonExtension JETON = JetonExtension.fromFile(Path.of("src/test/resources/jeton.yaml"));

    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static ConfigurableApplicationContext api;
    private static URI url;

    @BeforeAll
    static void start() {
        api = SpringApplication.run(
                SpringApi.class,
                "--spring.profiles.active=verifier",
                "--server.port=0",
                "--orders.issuer=" + JETON.realm("alpha").issuer(),
                "--orders.client-secret=" + JETON.secret());
        url = URI.create("http://127.0.0.1:" + api.getEnvironment().getProperty("local.server.port") + "/");
    }

    @BeforeEach
    void awaitRevocations() throws Exception {
        api.getBean(TokenVerifier.class).awaitReady(Duration.ofMinutes(1));
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"with-references", "with-jwts"})
    void servesAUserUntilTheTokenIsRevoked(String id) throws Exception {
        String token = client(id).userToken("alice", "read");

        HttpResponse<String> served = get("bearer  " + token);
        assertThat(served.body()).contains("(usr!alice)", "SCOPE_read");
        assertThat(served.headers().firstValue("Set-Cookie")).isEmpty();

        client(id).revoke(token);
        await().untilAsserted(() -> assertRefused(get("Bearer " + token), 401, "Bearer error=\"invalid_token\""));
    }

    @Test
    void tokenWithoutTheScopeGets403() throws Exception {
        assertRefused(get("Bearer " + client("with-jwts").token("write")), 403, "Bearer error=\"insufficient_scope\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Bearer", "Bearer not a token", "Bearer a.b.c"})
    void malformedTokenGets401(String authorization) throws Exception {
        assertRefused(get(authorization), 401, "Bearer error=\"invalid_token\"");
    }

    @Test
    void requestWithoutATokenIsAskedForOne() throws Exception {
        assertRefused(send(HttpRequest.newBuilder(url)), 401, "Bearer");
        assertRefused(send(HttpRequest.newBuilder(url).header("Accept", "text/html")), 401, "Bearer");
        assertRefused(send(HttpRequest.newBuilder(url).POST(BodyPublishers.noBody())), 401, "Bearer");
        assertRefused(get("Basic YTpi"), 401, "Bearer");
    }

    @Test
    void postWithATokenNeedsNoCsrfTokenAndKeepsItsErrorStatus() throws Exception {
        HttpRequest.Builder post = HttpRequest.newBuilder(url)
                .header("Authorization", "Bearer " + client("with-jwts").token("read"))
                .POST(BodyPublishers.noBody());

        assertThat(send(post).statusCode()).as("the example has only a GET").isEqualTo(405);
    }

    @ParameterizedTest
    @ValueSource(strings = {"with-references", "with-jwts"})
    void boundTokenNeedsAFreshProof(String id) throws Exception {
        DPoPProofFactory proofs =
                new DefaultDPoPProofFactory(new ECKeyGenerator(Curve.P_256).generate(), JWSAlgorithm.ES256);
        AccessToken token = boundToken(id, proofs);
        HttpRequest.Builder proved = HttpRequest.newBuilder(url)
                .header("Authorization", "DPoP " + token)
                .header(
                        "DPoP",
                        proofs.createDPoPJWT("GET", URI.create("https://orders.example/"), token)
                                .serialize());

        assertThat(send(proved).statusCode()).isEqualTo(200);
        assertRefused(send(proved), 401, "DPoP error=\"invalid_token\"");
        String forTheHostHeader = proofs.createDPoPJWT("GET", url, token).serialize();
        assertRefused(send(proved.setHeader("DPoP", forTheHostHeader)), 401, "DPoP error=\"invalid_token\"");
        assertRefused(get("DPoP " + token), 401, "DPoP error=\"invalid_token\"");
        assertRefused(get("Bearer " + token), 401, "Bearer error=\"invalid_token\"");
    }

    @Test
    void outageGives503AndSignsNobodyOut() throws Throwable {
        String authorization = "Bearer " + client("with-references").token("read");

        JETON.duringOutage(() -> {
            HttpResponse<String> response = get(authorization);
            assertThat(response.statusCode()).isEqualTo(503);
            assertThat(response.headers().firstValue("Retry-After")).contains("1");
        });

        await().atMost(Duration.ofMinutes(1)).until(() -> get(authorization).statusCode() == 200);
    }

    private static TestClient client(String id) {
        return JETON.realm("alpha").client(id).forResource("orders-api");
    }

    private static AccessToken boundToken(String id, DPoPProofFactory proofs) throws Exception {
        URI endpoint = URI.create(JETON.realm("alpha").issuer() + "/access_token");
        HTTPRequest request = new HTTPRequest(HTTPRequest.Method.POST, endpoint);
        request.setContentType("application/x-www-form-urlencoded");
        request.setBody("grant_type=client_credentials&scope=read&resource=orders-api&client_id=" + id
                + "&client_secret=" + JETON.secret());
        request.setDPoP(proofs.createDPoPJWT("POST", endpoint));
        return AccessTokenResponse.parse(request.send()).getTokens().getAccessToken();
    }

    private static HttpResponse<String> get(String authorization) throws Exception {
        return send(HttpRequest.newBuilder(url).header("Authorization", authorization));
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return HTTP.send(request.build(), BodyHandlers.ofString());
    }

    private static void assertRefused(HttpResponse<String> response, int status, String challenge) {
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.headers().allValues("WWW-Authenticate")).containsExactly(challenge);
    }
}
