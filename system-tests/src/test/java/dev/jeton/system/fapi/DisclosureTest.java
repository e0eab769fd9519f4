package dev.jeton.system.fapi;

import static dev.jeton.system.fapi.Bank.assertRefused;
import static dev.jeton.system.fapi.Bank.form;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.crypto.ECDHDecrypter;
import com.nimbusds.jose.crypto.RSADecrypter;
import com.nimbusds.jose.jwk.JWKSet;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import dev.jeton.system.support.WebApp;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a client is told about a user, and in which form. */
class DisclosureTest {
    @EveryForm
    void singleClaimsAreShownForConsentAndOutlastARefresh(Form form) {
        App app = Bank.app(form, "asking");
        WebApp web = new WebApp(app);
        String url = web.urlWith(
                form(
                        "claims",
                        "{\"id_token\":{\"email\":null},\"userinfo\":{\"name\":{\"essential\":true},\"salary\":null,\"phone_number\":null}}"));
        Browser browser = Bank.browser().open(url).logIn("alice");
        assertThat(browser.page().body()).contains("email, name").doesNotContain("salary", "phone");

        Answer refreshed = app.refresh(web.redeem(browser.allow()).tokens().refresh());

        assertThat(Bank.verified(app, refreshed.text("id_token")))
                .containsEntry("email", "alice@bank.example")
                .doesNotContainKey("name");
        assertThat(Bank.userinfo(app, refreshed.text("access_token")).json())
                .containsOnlyKeys("sub", "subname", "name");
        assertThat(browser.open(url).title())
                .as("the claims are asked for again")
                .startsWith("Allow");
    }

    @Test
    void claimsCanDemandAUserOrAnAcrAndCountOnlyWhereTheyAreOn() {
        WebApp web = new WebApp(Bank.app(Form.SERVER, "asking"));
        Function<String, Browser> with = claims -> Bank.browser().open(web.urlWith(form("claims", claims)));

        assertThat(with.apply("{\"id_token\":{\"sub\":{\"value\":\"(usr!bob)\"}}}")
                        .logIn("alice")
                        .answered("error"))
                .isEqualTo("login_required");
        assertThat(with.apply("{\"id_token\":{\"acr\":{\"essential\":true,\"values\":[\"mfa\"]}}}")
                        .logIn("alice")
                        .answered("error"))
                .isEqualTo("unmet_authentication_requirements");
        assertThat(with.apply("{\"userinfo\":[]}").answered("error")).isEqualTo("invalid_request");
        WebApp off = new WebApp(Bank.app(Form.SERVER, "app"));
        Answer tokens = off.redeem(Bank.browser()
                .open(off.urlWith(form("claims", "{\"id_token\":{\"email\":null}}")))
                .logIn("alice"));
        assertThat(Bank.verified(off.app(), tokens.text("id_token"))).doesNotContainKey("email");
    }

    @EveryForm
    void standardIdTokenStillServesAsAHintAndUserinfoIsSigned(Form form) {
        App app = Bank.app(form, "standard");
        Browser browser = Bank.browser();
        Answer tokens = new WebApp(app).signIn(browser, "alice", "email");
        String idToken = tokens.text("id_token");
        Answer userinfo = Bank.userinfo(app, tokens.text("access_token"));

        assertThat(Bank.verified(app, idToken))
                .containsOnlyKeys(
                        "iss", "sub", "aud", "azp", "iat", "exp", "auth_time", "at_hash", "nonce", "sid", "jti");
        assertThat(userinfo.header("Content-Type")).isEqualTo("application/jwt");
        assertThat(Bank.verified(app, userinfo.body()))
                .isEqualTo(Map.of(
                        "iss", app.base(), "aud", "standard", "sub", "(usr!alice)", "email", "alice@bank.example"));
        app.post("idtokeninfo", form("id_token", userinfo.body())).assertError(400, "invalid_request");
        app.post("idtokeninfo", form("id_token", idToken)).assertOk();
        assertThat(browser.open(app.uri("connect/endSession?" + form("id_token_hint", idToken)))
                        .title())
                .startsWith("You are signed out");
    }

    @EveryForm
    void pairwiseClientNeverLearnsTheNameThatApisSee(Form form) {
        Browser browser = Bank.browser();
        App app = Bank.app(form, "pairwise");
        Answer tokens = new WebApp(app).signIn(browser, "alice");
        String token = tokens.text("access_token");
        Map<String, Object> own = Bank.verified(app, tokens.text("id_token"));
        Function<String, Map<String, Object>> at = client -> {
            WebApp web = new WebApp(Bank.app(form, client));
            return Bank.verified(app, web.redeem(browser.open(web.url())).text("id_token"));
        };

        assertThat(Stream.of(
                        own,
                        Bank.userinfo(app, token).json(),
                        app.introspect(token).json(),
                        app.tokenInfo(token).json(),
                        app.introspect(tokens.text("refresh_token")).json()))
                .allSatisfy(claims -> assertThat(claims.toString())
                        .contains("sub=" + own.get("sub"))
                        .doesNotContain("alice"));
        assertThat(Bank.introspect(form, token)).containsEntry("sub", "(usr!alice)");
        assertThat(at.apply("pairwise")).containsEntry("sub", own.get("sub"));
        assertThat(at.apply("sibling-1"))
                .doesNotContainEntry("sub", own.get("sub"))
                .doesNotContainEntry("sid", own.get("sid"))
                .containsEntry("sub", at.apply("sibling-2").get("sub"));
        assertThat(browser.open(new WebApp(app)
                                .urlWith(form("prompt", "none", "id_token_hint", tokens.text("id_token"))))
                        .answered("code"))
                .isNotNull();
        assertThat(browser.open(new WebApp(Bank.app(form, "sibling-1"))
                                .urlWith(form("prompt", "none", "id_token_hint", tokens.text("id_token"))))
                        .answered("error"))
                .isEqualTo("invalid_request");
    }

    @EveryForm
    void idTokenAndUserinfoAreEncryptedToTheClientsKeys(Form form) throws Exception {
        Stub.serve("/secretive/keys", new JWKSet(List.of(Bank.RSA, Signer.KNOWN.key())).toString());
        App app = Bank.app(form, "secretive");
        Answer tokens = new WebApp(app).signIn(Bank.browser(), "alice", "email");
        JWEObject idToken = JWEObject.parse(tokens.text("id_token"));
        JWEObject userinfo =
                JWEObject.parse(Bank.userinfo(app, tokens.text("access_token")).body());

        idToken.decrypt(new RSADecrypter(Bank.RSA));
        userinfo.decrypt(new ECDHDecrypter(Signer.KNOWN.key()));

        assertThat(Bank.verified(app, idToken.getPayload().toString())).containsEntry("sub", "(usr!alice)");
        assertThat(userinfo.getPayload().toJSONObject()).containsEntry("email", "alice@bank.example");
    }

    @Test
    void keysThatCannotBeFetchedGiveNoPlainToken() {
        WebApp web = new WebApp(Bank.app(Form.SERVER, "unreachable"));

        web.redeem(Bank.browser().open(web.url()).logIn("alice")).assertError(503, "temporarily_unavailable");
    }

    @Test
    void registeredClientsShareSubjectsOnlyIfTheSectorListsTheirRedirects() {
        String base = Bank.server().realmUrl("server");
        Function<String, Answer> join = path -> FapiTest.register(
                base, ",\"subject_type\":\"pairwise\",\"sector_identifier_uri\":\"" + Stub.url() + path + "\"");
        Stub.serve("/sector", "[\"" + WebApp.CALLBACK + "\"]");
        Stub.serve("/other-sector", "[\"https://other.example/callback\"]");

        assertThat(Stream.of("/sector", "/sector")
                        .map(join)
                        .map(made -> {
                            WebApp web = new WebApp(new App(base, made.text("client_id"), made.text("client_secret")));
                            return Bank.verified(
                                            web.app(),
                                            web.redeem(Bank.browser()
                                                            .open(web.url())
                                                            .logIn("alice")
                                                            .allow())
                                                    .text("id_token"))
                                    .get("sub");
                        })
                        .distinct())
                .hasSize(1);
        Stream.of("/other-sector", "/no-sector")
                .map(join)
                .forEach(refused -> refused.assertError(400, "invalid_client_metadata"));
    }

    @Test
    void administratorIsWarnedOfWhatTheFileWouldWarnOfOrRefuse() {
        Answer made = AdminApi.of(Bank.server(), "root").send("post", "/clients", """
 {"clientId": "risky", "subjectType": "pairwise", "tokenStorage": "client-side", "responseTypes": ["token"], "grantTypes": ["ciba"]}""");

        assertThat(made.assertStatus(201).json().get("warnings").toString())
                .contains("subjectType: ", "responseTypes: ", "Give the realm a backchannel");
    }

    @Test
    void clientThatRegistersItselfCanAskForTheseToo() {
        String base = Bank.server().realmUrl("signed");
        Answer made = FapiTest.register(
                        base,
                        ",\"subject_type\":\"pairwise\",\"userinfo_signed_response_alg\":\"ES256\",\"jwks\":"
                                + Signer.KNOWN.jwks())
                .assertStatus(201);
        App app = new App(base, made.text("client_id"), made.text("client_secret"));
        WebApp web = new WebApp(app);
        String token = web.redeem(Bank.browser().open(web.url()).logIn("alice").allow())
                .tokens()
                .access();

        assertThat(token).as("a reference, in which it can read no name").doesNotContain(".");
        assertThat(Bank.verified(app, Bank.userinfo(app, token).body()).toString())
                .doesNotContain("alice");
        assertRefused(
                app.post(
                        "introspect",
                        form("token", token),
                        Signer.KNOWN.sign(Signer.claims(app.id(), app.id(), base, 0))),
                401,
                "invalid_client",
                "unexpected_assertion");
        assertThat(FapiTest.register(base, ",\"id_token_encrypted_response_alg\":\"RSA-OAEP\"")
                        .text("error_description"))
                .startsWith("id_token_encrypted_response_alg: ");
        FapiTest.register(base, ",\"userinfo_encrypted_response_enc\":\"A128GCM\"")
                .assertError(400, "invalid_client_metadata");
    }
}
