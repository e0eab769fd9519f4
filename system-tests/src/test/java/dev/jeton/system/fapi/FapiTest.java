package dev.jeton.system.fapi;

import static dev.jeton.system.fapi.Bank.assertRefused;
import static dev.jeton.system.fapi.Bank.form;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.auth.JWTAuthentication;
import com.nimbusds.oauth2.sdk.dpop.DefaultDPoPProofFactory;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.WebApp;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code securityProfile: fapi2}. */
class FapiTest {
    private final Signer proofKey = Signer.create();

    @ParameterizedTest
    @CsvSource({"server, ES256", "signed, ES256", "encrypted, ES256", "mixed, PS256"})
    void pushedRequestGivesBoundTokensThatDoNotRotate(String realm, String algorithm) throws Exception {
        App app = Bank.keyed(realm, "fapi");
        WebApp web = new WebApp(app);
        String pushed = app.post("par", web.url().getRawQuery(), assertion(app, app.base()))
                .assertStatus(201)
                .text("request_uri");
        Browser browser = Bank.browser()
                .open(app.uri("authorize?" + form("client_id", "fapi", "request_uri", pushed)))
                .logIn("alice")
                .allow();
        String redeem = form(
                "grant_type",
                "authorization_code",
                "code",
                browser.answered("code"),
                "redirect_uri",
                WebApp.CALLBACK,
                "code_verifier",
                web.verifier().getValue());

        assertRefused(
                app.post("access_token", redeem, assertion(app, app.base())),
                400,
                "invalid_dpop_proof",
                "dpop_missing");
        Answer tokens = withProof(app, redeem, proofKey.proof("POST", app.uri("access_token"), null))
                .assertOk();

        String userinfo = app.base() + "/userinfo";
        String token = tokens.text("access_token");
        assertThat(Answer.get(
                                userinfo,
                                "Authorization",
                                "DPoP " + token,
                                "DPoP",
                                proofKey.proof("GET", userinfo, token),
                                "x-fapi-interaction-id",
                                "c770-aef3")
                        .assertOk()
                        .header("x-fapi-interaction-id"))
                .isEqualTo("c770-aef3");
        assertThat(tokens.text("token_type")).isEqualTo("DPoP");
        assertThat(SignedJWT.parse(tokens.text("id_token")).getHeader().getAlgorithm())
                .hasToString(algorithm);
        assertThat(Bank.verified(app, tokens.text("id_token"))).containsEntry("aud", "fapi");
        for (int i = 0; i < 2; i++) {
            assertThat(withProof(
                                    app,
                                    form("grant_type", "refresh_token", "refresh_token", tokens.text("refresh_token")),
                                    proofKey.proof("POST", app.uri("access_token"), null))
                            .assertOk()
                            .json())
                    .doesNotContainKey("refresh_token");
        }
    }

    @Test
    void requestMustBePushedWithPkceAndItsRedirect() {
        App app = Bank.keyed("server", "fapi");
        String query = new WebApp(app).url().getRawQuery();

        assertThat(Bank.browser().open(app.uri("authorize?" + query)).answered("error_description"))
                .contains("must push");
        assertRefused(
                app.post("par", query.replaceAll("code_challenge\\w*=", "x$0"), assertion(app, app.base())),
                400,
                "invalid_request",
                "code_challenge_missing");
        assertRefused(
                app.post(
                        "par",
                        query.replace("redirect_uri=", "x=").replace("openid", "read"),
                        assertion(app, app.base())),
                400,
                "invalid_request",
                "missing_parameter");
    }

    @Test
    void assertionIsForTheIssuerAloneAndNothingIsSignedWithRs256() throws Exception {
        App app = Bank.keyed("server", "fapi");
        String grant = "grant_type=client_credentials";
        JWSObject listed = new JWSObject(
                new JWSHeader(JWSAlgorithm.ES256),
                new Payload(Signer.claims("fapi", "fapi", "x", 0)
                        .build()
                        .toString()
                        .replace("\"x\"", "[\"" + app.base() + "\"]")));
        listed.sign(new ECDSASigner(Signer.KNOWN.key()));
        SignedJWT weak = new SignedJWT(
                new JWSHeader(JWSAlgorithm.RS256),
                Signer.claims("fapi", "fapi", app.base(), 0).build());
        weak.sign(new RSASSASigner(Bank.RSA));
        String weakProof = new DefaultDPoPProofFactory(Bank.RSA, JWSAlgorithm.RS256)
                .createDPoPJWT("POST", app.uri("access_token"))
                .serialize();

        assertRefused(
                app.post("access_token", grant, assertion(app, app.base() + "/access_token")),
                401,
                "invalid_client",
                "profile_audience");
        assertRefused(
                app.post("access_token", grant, SignedJWT.parse(listed.serialize())),
                401,
                "invalid_client",
                "profile_audience");
        assertRefused(app.post("access_token", grant, weak), 401, "invalid_client", "profile_algorithm");
        assertRefused(withProof(app, grant, weakProof), 400, "invalid_dpop_proof", "profile_algorithm");
    }

    @Test
    void realmWithTheProfileOffersNothingElseEvenToAClientThatIsMadeLater() {
        String base = Bank.server().realmUrl("strict");
        Answer discovery = Answer.get(base + "/.well-known/openid-configuration");

        assertThat(discovery.header("Date")).matches("\\w{3}, \\d\\d \\w{3} \\d{4} [\\d:]{8} GMT");
        assertThat(discovery.json())
                .containsEntry("require_pushed_authorization_requests", true)
                .containsEntry("id_token_signing_alg_values_supported", List.of("PS256"))
                .containsEntry("dpop_signing_alg_values_supported", List.of("PS256", "ES256"))
                .containsEntry(
                        "token_endpoint_auth_methods_supported",
                        List.of("private_key_jwt", "self_signed_tls_client_auth"));
        assertThat(register(base, "")
                        .assertError(400, "invalid_client_metadata")
                        .text("error_description"))
                .startsWith("token_endpoint_auth_method: ");
        register(base, ",\"token_endpoint_auth_method\":\"private_key_jwt\",\"jwks\":" + Signer.KNOWN.jwks())
                .assertStatus(201);
    }

    @Test
    void clientThatIsMadeAtRunTimeBringsTheKeyForItsIdTokens() {
        AdminApi root = AdminApi.of(Bank.server(), "root");
        String client = "{\"clientId\":\"late\",\"securityProfile\":\"fapi2\",\"grantTypes\":[\"client_credentials\"]";

        root.send("post", "/clients", client + "}").assertError(400, "invalid_client_metadata");
        assertThat(root.send("post", "/clients", client + ",\"jwks\":" + Signer.KNOWN.jwks() + "}")
                        .assertStatus(201)
                        .json())
                .doesNotContainKey("secret");

        await().until(() -> Answer.get(Bank.server().realmUrl("root") + "/connect/jwk_uri")
                .body()
                .contains("PS256"));
    }

    static Answer register(String base, String more) {
        return Answer.to(HttpRequest.newBuilder(URI.create(base + "/register"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(
                        "{\"redirect_uris\":[\"" + WebApp.CALLBACK + "\"]" + more + "}")));
    }

    private static Answer withProof(App app, String form, String proof) {
        HTTPRequest request = app.form(
                "access_token",
                form + "&"
                        + form(
                                "client_assertion_type",
                                JWTAuthentication.CLIENT_ASSERTION_TYPE,
                                "client_assertion",
                                assertion(app, app.base()).serialize()));
        request.setHeader("DPoP", proof);
        return Answer.to(request);
    }

    private static SignedJWT assertion(App app, String audience) {
        return Signer.KNOWN.sign(Signer.claims(app.id(), app.id(), audience, 0));
    }
}
