package dev.jeton.system.http;

import static dev.jeton.system.support.Shared.app;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Wire;
import java.io.IOException;
import java.net.http.HttpRequest;
import org.junit.jupiter.api.Test;

class CorsTest {
    private static final String ORIGIN = "https://app.example";
    private static final String ALLOWED = "Access-Control-Allow-Origin";

    @EveryForm
    void errorsToAnAllowedOriginCarryCorsHeaders(Form form) throws IOException {
        App app = app(form, "spa");

        assertThat(post(app, ORIGIN, "client_id=spa&grant_type=nonsense")
                        .assertError(400, "unsupported_grant_type")
                        .header(ALLOWED))
                .isEqualTo(ORIGIN);
        assertThat(post(app, ORIGIN, "client_id=spa&%zz=1")
                        .assertError(400, "invalid_request")
                        .header(ALLOWED))
                .isEqualTo(ORIGIN);
        assertThat(Answer.get(app.base() + "/userinfo", "Origin", ORIGIN)
                        .assertError(401, "invalid_token")
                        .header(ALLOWED))
                .isEqualTo(ORIGIN);
        assertThat(Wire.raw(
                        Shared.server().port(),
                        "POST " + app.uri("access_token").getPath() + " HTTP/1.1\r\nOrigin: " + ORIGIN
                                + "\r\nContent-Length: 99999\r\n\r\n"))
                .contains(" 413 ", ALLOWED + ": " + ORIGIN);
    }

    @Test
    void originIsAllowedOnlyForTheClientThatListsIt() {
        App app = app(Form.SERVER, "spa");

        assertThat(post(app, "https://evil.example", "client_id=spa").header(ALLOWED))
                .isNull();
        assertThat(post(app, ORIGIN, "client_id=public").header(ALLOWED)).isNull();
        assertThat(Answer.get(app.base() + "/connect/jwk_uri", "Origin", "https://evil.example")
                        .header(ALLOWED))
                .isEqualTo("*");
    }

    @Test
    void preflightAllowsTheHeadersThatAppsSend() throws IOException {
        Answer answer = Wire.send(HttpRequest.newBuilder(app(Form.SERVER, "spa").uri("access_token"))
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody())
                .header("Origin", ORIGIN)
                .header("Access-Control-Request-Method", "POST"));

        assertThat(answer.status()).isEqualTo(204);
        assertThat(answer.header(ALLOWED)).isEqualTo(ORIGIN);
        assertThat(answer.header("Access-Control-Allow-Headers")).contains("Authorization", "DPoP");
    }

    private static Answer post(App app, String origin, String form) {
        HTTPRequest request = app.form("access_token", form);
        request.setHeader("Origin", origin);
        return Answer.to(request);
    }
}
