package dev.jeton.system.fapi;

import static dev.jeton.system.fapi.Bank.assertRefused;
import static dev.jeton.system.fapi.Bank.form;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import dev.jeton.system.support.WebApp;
import java.time.Instant;
import java.util.Date;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Signed requests (RFC 9101), and signed answers (JARM). */
class RequestObjectTest {
    private final App app = Bank.app(Form.SERVER, "signing");

    @EveryForm
    void onlyWhatIsSignedCountsAndTheAnswerIsSignedToo(Form form) {
        WebApp web = new WebApp(Bank.app(form, "signing"));
        Browser browser = open(
                        web.app(),
                        "request",
                        signed(claims(web).claim("response_mode", "jwt").claim("max_age", 60)),
                        "scope",
                        "openid write",
                        "state",
                        "outside")
                .logIn("alice");

        assertThat(browser.answered("code")).isNull();
        Map<String, Object> answer = Bank.verified(web.app(), browser.answered("response"));
        assertThat(answer)
                .containsEntry("iss", web.app().base())
                .containsEntry("aud", "signing")
                .containsEntry("state", web.state().getValue())
                .containsKey("exp");
        assertThat(web.app().send(web.grant((String) answer.get("code"))).text("scope"))
                .isEqualTo("read openid");
        web.app()
                .post("idtokeninfo", form("id_token", browser.answered("response")))
                .assertError(400, "invalid_request");
    }

    @Test
    void errorIsSignedInEachMode() {
        WebApp web = new WebApp(app);
        Function<String, Browser> silently =
                mode -> Bank.browser().open(web.urlWith("prompt=none&response_mode=" + mode));

        assertThat(Stream.of(
                        silently.apply("query.jwt").answered("response"),
                        silently.apply("fragment.jwt")
                                .destination()
                                .getFragment()
                                .substring("response=".length()),
                        silently.apply("form_post.jwt").hiddenFields().get("response")))
                .allSatisfy(
                        response -> assertThat(Bank.verified(app, response)).containsEntry("error", "login_required"));
    }

    @Test
    void flawedObjectIsRefusedWithItsReason() {
        WebApp web = new WebApp(app);
        Date past = Date.from(Instant.now().minusSeconds(120));
        Map.of(
                        new PlainJWT(claims(web).build()).serialize(), "request_object_malformed",
                        signed(claims(web).subject("signing")), "request_object_malformed",
                        signed(claims(web).claim("request_uri", "https://a.example")), "request_object_malformed",
                        Signer.create().sign(claims(web)).serialize(), "request_object_signature",
                        signed(claims(web).audience("https://other.example")), "request_object_parties",
                        signed(claims(web).claim("client_id", "app")), "request_object_parties",
                        signed(claims(web).expirationTime(past)), "request_object_time")
                .forEach((object, reason) ->
                        assertRefused(app.post("par", form("request", object)), 400, "invalid_request_object", reason));

        assertThat(app.post("par", form("request", "x")).text("error_description"))
                .endsWith("one of [ES256].");
        assertThat(open(app, "request", "x", "redirect_uri", WebApp.CALLBACK).answered("error"))
                .isEqualTo("invalid_request_object");
        assertThat(open(app, "request", "x", "redirect_uri", "https://evil.example")
                        .page()
                        .status())
                .isEqualTo(400);
    }

    @Test
    void objectIsFetchedFromARegisteredAddressAlone() {
        WebApp web = new WebApp(app);
        Stub.serve("/requests/one", signed(claims(web)) + "\n");

        web.redeem(open(app, "request_uri", Stub.url() + "/requests/one#hash").logIn("alice"))
                .assertOk();
        assertThat(open(app, "request_uri", Stub.url() + "/requests/two").answered("error"))
                .isEqualTo("invalid_request_uri");
        assertThat(Stub.REQUESTED).doesNotContain("/requests/two");
    }

    @Test
    void clientThatMustSignCannotLeaveItOutAndItsObjectIsNoCredential() {
        App always = Bank.app(Form.SERVER, "always-signing");
        WebApp web = new WebApp(always);

        assertRefused(always.post("par", web.url().getRawQuery()), 400, "invalid_request", "request_unsigned");
        assertThat(Bank.browser().open(web.url()).answered("error")).isEqualTo("invalid_request");
        always.post("par", form("request", signed(claims(web)))).assertStatus(201);
        assertRefused(
                always.post(
                        "access_token",
                        "grant_type=client_credentials",
                        Signer.KNOWN.sign(claims(web).subject(always.id()))),
                401,
                "invalid_client",
                "assertion_malformed");
        assertRefused(
                app.post(
                        "access_token",
                        "grant_type=client_credentials",
                        Signer.KNOWN.sign(Signer.claims(app.id(), app.id(), app.base(), 0))),
                401,
                "invalid_client",
                "unexpected_assertion");
    }

    private static JWTClaimsSet.Builder claims(WebApp web) {
        JWTClaimsSet.Builder claims =
                Signer.claims(web.app().id(), null, web.app().base(), 0);
        web.request("read").build().toJWTClaimsSet().getClaims().forEach(claims::claim);
        return claims;
    }

    private static String signed(JWTClaimsSet.Builder claims) {
        return Signer.KNOWN.sign(claims).serialize();
    }

    private static Browser open(App app, Object... parameters) {
        return Bank.browser().open(app.uri("authorize?client_id=" + app.id() + "&" + form(parameters)));
    }
}
