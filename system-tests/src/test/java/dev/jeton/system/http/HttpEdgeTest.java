package dev.jeton.system.http;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.as.AuthorizationServerMetadata;
import com.nimbusds.oauth2.sdk.id.Issuer;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Wire;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpEdgeTest {
    private static final String FORM = "application/x-www-form-urlencoded";

    private final Node server = Shared.server();
    private final App app = app(Form.SERVER, "app");

    @ParameterizedTest
    @ValueSource(strings = {"/oauth2", "/am/oauth2", "/oauth2/realms/root", "/am/oauth2/realms/root/realms/root"})
    void rootRealmAnswersUnderEachOfAmsPaths(String path) {
        App root = new App(server.url() + path, "app", Realms.SECRET);

        assertThat(root.introspect(root.token()).json())
                .containsEntry("realm", "/")
                .containsEntry("iss", server.realmUrl("root"));
    }

    @Test
    void discoveryListsEndpointsThatAnswer() throws Exception {
        AuthorizationServerMetadata metadata = AuthorizationServerMetadata.resolve(new Issuer(app.base()));

        assertThat(metadata.getTokenEndpointURI()).isEqualTo(app.uri("access_token"));
        assertThat(metadata.getIntrospectionEndpointURI()).isEqualTo(app.uri("introspect"));
        assertThat(metadata.getRevocationEndpointURI()).isEqualTo(app.uri("token/revoke"));
        assertThat(Answer.get(metadata.getJWKSetURI().toString()).assertOk().header("Cache-Control"))
                .contains("max-age");
        for (GrantType type : metadata.getGrantTypes()) {
            assertThat(app.post("access_token", "grant_type=" + type).body()).doesNotContain("unsupported_grant_type");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/tenant/.well-known/openid-configuration",
                "/.well-known/oauth-authorization-server/tenant",
                "/oauth2/realms/root/realms/standard/.well-known/openid-configuration"
            })
    void issuerComesFromTheConfigurationAndNeverFromHeaders(String path) {
        Answer answer =
                Answer.get(server.url() + path, "X-Forwarded-Host", "evil.example", "Forwarded", "host=evil.example");

        assertThat(answer.text("issuer")).isEqualTo("https://login.example/tenant");
        assertThat(answer.body()).doesNotContain("evil");
    }

    @Test
    void healthIsOnTheMainPortAndMetricsAreNot() {
        Answer.get(server.url() + "/health/live").assertOk();
        Answer.get(server.url() + "/health/ready").assertOk();
        Answer.get(server.url() + "/metrics").assertError(404, "not_found");
    }

    @Test
    void wrongRealmRouteOrMethodIsNamed() {
        assertRefused(() -> Answer.get(server.realmUrl("nowhere") + "/tokeninfo"), 404, "not_found", "unknown_realm");
        assertRefused(() -> Answer.get(app.base() + "/nothing"), 404, "not_found", "unknown_route");
        assertRefused(() -> Answer.get(server.url() + "/"), 404, "not_found", "unknown_route");
        assertThat(Answer.get(app.base() + "/access_token")
                        .assertError(405, "invalid_request")
                        .header("Allow"))
                .contains("POST");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            APPLICATION/X-WWW-FORM-URLENCODED                       | UTF-8      | false | UTF-8
            application/x-www-form-urlencoded;charset="utf-8"       | UTF-8      | true  | UTF-8
            application/x-www-form-urlencoded; Charset=ISO-8859-1   | ISO-8859-1 | false | ISO-8859-1
            application/x-www-form-urlencoded                       | UTF-16LE   | true  | UTF-8
            """)
    void ordinaryVariantsOfAFormWork(String contentType, String charset, boolean mark, String escapes)
            throws IOException {
        String form = (mark ? "\uFEFF" : "") + "grant_type=password&username=alice&password="
                + URLEncoder.encode(Realms.PASSWORD, escapes) + "\r\n";

        post(contentType, BodyPublishers.ofByteArray(form.getBytes(charset))).assertOk();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            application/json                                 | {"grant_type":"client_credentials"} | must be application/x-www-form-urlencoded
            multipart/form-data; boundary=x                  | --x--                               | must be application/x-www-form-urlencoded
            ;;;/=                                            | grant_type=client_credentials       | must be application/x-www-form-urlencoded
            application/x-www-form-urlencoded; charset=klingon | grant_type=client_credentials     | charset is not known
            application/x-www-form-urlencoded                | grant_type=%zz                      | hexadecimal
            application/x-www-form-urlencoded                | &&&===&                             | grant_type is missing
            """)
    void unreadableFormIsRefusedWithItsCause(String contentType, String body, String cause) throws IOException {
        assertThat(post(contentType, BodyPublishers.ofString(body))
                        .assertError(400, "invalid_request")
                        .text("error_description"))
                .contains(cause);
    }

    @Test
    void quotedInputStaysHarmless() {
        Answer answer = app.post(
                "access_token", "grant_type=client_credentials&scope=%22%0D%0AX:%1B%C3%A9" + "y".repeat(5_000));

        assertThat(answer.assertError(400, "invalid_scope").text("error_description"))
                .matches("[ !#-\\[\\]-~]{1,300}");
    }

    @Test
    void inputUpToALimitIsRead() throws IOException {
        String start = "grant_type=client_credentials&padding=";

        post(FORM, BodyPublishers.ofString(start + "x".repeat((64 << 10) - start.length())))
                .assertOk();
        assertThat(app.isActive("x".repeat(16 << 10))).isFalse();
        Answer.get(server.url() + "/health/live", "X-Padding", "x".repeat(31 << 10))
                .assertOk();
    }

    @Test
    void inputPastALimitIsRefusedWithThatLimit() throws IOException {
        String post =
                "POST " + app.uri("access_token").getPath() + " HTTP/1.1\r\nHost: x\r\nContent-Type: " + FORM + "\r\n";

        assertThat(Wire.raw(server.port(), post + "Content-Length: 999999999\r\n\r\n"))
                .startsWith("HTTP/1.1 413")
                .contains("64 KiB");
        assertThat(Wire.raw(
                        server.port(),
                        post + "Transfer-Encoding: chunked\r\n\r\n10001\r\n" + "x".repeat(0x10001) + "\r\n0\r\n\r\n"))
                .startsWith("HTTP/1.1 413")
                .contains("64 KiB");
        assertThat(Wire.raw(server.port(), post + "X-Padding: " + "x".repeat(33 << 10) + "\r\n\r\n"))
                .startsWith("HTTP/1.1 431")
                .contains("32 KiB");
        assertThat(Wire.raw(server.port(), "GET /?" + "x".repeat(33 << 10) + " HTTP/1.1\r\n\r\n"))
                .contains(" 414 ", "32 KiB");
        for (Answer answer : List.of(app.introspect("x".repeat(17 << 10)), app.tokenInfo("x".repeat(17 << 10)))) {
            assertThat(answer.assertError(400, "invalid_request").text("error_description"))
                    .contains("16 KiB");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GET /oauth2/tokeninfo?access_token=%zz HTTP/1.1\r\nHost: x\r\n\r\n",
                "GET /oauth2/%/\"<>|\\^ HTTP/1.1\r\nHost: x\r\n\r\n",
                "GET mailto:x HTTP/1.1\r\nHost: x\r\n\r\n",
                "OPTIONS * HTTP/1.1\r\nHost: x\r\n\r\n",
                "BREW /oauth2/access_token HTTP/1.1\r\nHost: x\r\n\r\n",
                "POST /oauth2/access_token HTTP/1.1\r\nHost: x\r\nContent-Length: -1\r\n\r\n",
                "POST /oauth2/access_token HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n\r\n",
                "POST /oauth2/access_token HTTP/1.1\r\nHost: x\r\nContent-Encoding: gzip\r\nContent-Length: 12\r\n\r\nnot gzipped!",
                "GET /oauth2/tokeninfo HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer a\r\nAuthorization: Bearer b\r\n\r\n",
                "GET /oauth2/tokeninfo HTTP/1.1\r\nHost: [\r\nAccept: ;;q=x/\r\nOrigin: ::\r\nCookie: =;\r\n\r\n",
                "GET /oauth2/tokeninfo HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n",
                "nonsense\r\n\r\n"
            })
    void malformedHttpGetsAClientError(String request) throws IOException {
        assertThat(Wire.raw(server.port(), request)).matches("(?s)HTTP/1\\.[01] 4\\d\\d .*\"error_description\".*");
    }

    private Answer post(String contentType, HttpRequest.BodyPublisher body) throws IOException {
        return Wire.send(HttpRequest.newBuilder(app.uri("access_token"))
                .header("Authorization", app.basic().toHTTPAuthorizationHeader())
                .header("Content-Type", contentType)
                .POST(body));
    }
}
