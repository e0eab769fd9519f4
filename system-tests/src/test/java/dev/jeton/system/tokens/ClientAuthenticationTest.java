package dev.jeton.system.tokens;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.id.ClientID;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientAuthenticationTest {
    private static final String GRANT = "grant_type=client_credentials";

    @EveryForm
    void secretWithReservedCharactersWorksFormEncodedRawAndPosted(Form form) {
        App encoded = new App(app(form, "app").base(), "odd id", Realms.ODD_SECRET);
        ClientSecretPost posted = new ClientSecretPost(new ClientID("odd id"), new Secret(Realms.ODD_SECRET));

        encoded.send(new ClientCredentialsGrant()).assertOk();
        post(form, "basic " + base64("odd id:" + Realms.ODD_SECRET), GRANT).assertOk();
        Answer.to(new TokenRequest.Builder(encoded.uri("access_token"), posted, new ClientCredentialsGrant())
                        .build()
                        .toHTTPRequest())
                .assertOk();
    }

    @Test
    void slowlyHashedSecretIsStillCheckedOnceItHasBeenRight() {
        String base = app(Form.SERVER, "app").base();

        new App(base, "hashed", Realms.PASSWORD)
                .send(new ClientCredentialsGrant())
                .assertOk();

        new App(base, "hashed", "wrong").send(new ClientCredentialsGrant()).assertError(401, "invalid_client");
    }

    @ParameterizedTest
    @CsvSource({
        "app:wrong, wrong_secret",
        "nobody:wrong, unknown_client",
        "app:, no_secret",
        "public:any, unexpected_secret",
        "no colon, malformed_basic"
    })
    void failureSaysTheSameWhateverItsReason(String pair, String reason) {
        assertRefused(
                () -> {
                    Answer answer = post(Form.SERVER, "Basic " + base64(pair), GRANT);
                    assertThat(answer.text("error_description")).isEqualTo("Client authentication failed.");
                    assertThat(answer.header("WWW-Authenticate")).startsWith("Basic ");
                    return answer;
                },
                401,
                "invalid_client",
                reason);
    }

    @Test
    void requestWithoutCredentialsIsRefused() {
        assertRefused(() -> post(Form.SERVER, null, GRANT), 401, "invalid_client", "no_client");
        assertRefused(() -> post(Form.SERVER, null, GRANT + "&client_id=app"), 401, "invalid_client", "no_secret");
        assertRefused(() -> post(Form.SERVER, "Basic !!!", GRANT), 401, "invalid_client", "malformed_basic");
    }

    @Test
    void ambiguousCredentialsAreRefused() {
        App app = app(Form.SERVER, "app");

        assertRefused(
                () -> app.post("access_token", GRANT + "&client_secret=" + Realms.SECRET),
                400,
                "invalid_request",
                "two_methods");
        assertRefused(
                () -> app.post("access_token", GRANT + "&client_id=other"), 400, "invalid_request", "two_clients");
    }

    @Test
    void publicClientCannotIntrospect() {
        App app = app(Form.SERVER, "public");
        String token = app.logIn("alice").access();

        assertRefused(
                () -> app.post("introspect", "client_id=public&token=" + token),
                401,
                "invalid_client",
                "public_client");
    }

    private static Answer post(Form form, String authorization, String body) {
        HTTPRequest request =
                new HTTPRequest(HTTPRequest.Method.POST, app(form, "app").uri("access_token"));
        request.setHeader("Content-Type", "application/x-www-form-urlencoded");
        if (authorization != null) {
            request.setAuthorization(authorization);
        }
        request.setBody(body);
        return Answer.to(request);
    }

    private static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }
}
