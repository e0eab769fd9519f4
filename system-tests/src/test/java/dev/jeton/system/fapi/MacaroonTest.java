package dev.jeton.system.fapi;

import static dev.jeton.system.fapi.Bank.assertRefused;
import static dev.jeton.system.fapi.Bank.form;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.nitram509.jmacaroons.Macaroon;
import com.github.nitram509.jmacaroons.MacaroonsBuilder;
import com.github.nitram509.jmacaroons.MacaroonsSerializer;
import com.nimbusds.jose.JOSEException;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Verifiers;
import dev.jeton.system.support.WebApp;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification.Invalid;
import dev.jeton.verifier.Verification.Reason;
import dev.jeton.verifier.Verification.Valid;
import java.io.IOException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Access tokens that their holder narrows. */
class MacaroonTest {
    private static final String ORDERS = "https://orders.example";
    private static final String BILLING = "https://billing.example";

    @EveryForm
    void caveatsNarrowItEverywhereAndCannotWidenIt(Form form) throws IOException {
        App app = Bank.app(form, "narrowing");
        long soon = Instant.now().getEpochSecond() + 100;
        String whole = issue(app);
        String narrowed = with(
                whole,
                "{\"scope\":\"read admin\",\"exp\":" + soon + "}",
                "{\"scope\":[\"read\",\"write\"],\"aud\":\"" + ORDERS + "\",\"exp\":1e30}");

        assertThat(Bank.introspect(form, whole)).containsEntry("scope", "openid read write");
        assertThat(Bank.introspect(form, narrowed))
                .containsEntry("scope", "read")
                .containsEntry("exp", soon)
                .containsEntry("aud", List.of(ORDERS));
        Bank.userinfo(app, narrowed).assertError(403, "insufficient_scope");
        Bank.app(form, "agent")
                .post(
                        "access_token",
                        MayActTest.exchange(
                                        with(app.logIn("bob", "openid", "read").access(), "{\"scope\":\"read\"}"),
                                        "access_token")
                                + "&scope=openid")
                .assertError(400, "invalid_scope");
        try (TokenVerifier billing = Verifiers.ready(Verifiers.of(app.base()).audience(BILLING))) {
            assertThat(billing.verify(whole)).isInstanceOf(Valid.class);
            assertThat(billing.verify(narrowed)).isEqualTo(new Invalid(Reason.AUDIENCE));
        }
    }

    @EveryForm
    void narrowingTheScopesDropsWhatWasApprovedBesideThemUnlessItIsNamed(Form form) {
        WebApp web = new WebApp(Bank.app(form, "narrowing"));
        String details = "[" + Bank.PAYMENT.replace("\"12.50\"", "12") + "]";
        String whole = web.redeem(Bank.browser()
                        .open(web.urlWith(
                                form("authorization_details", details, "claims", "{\"userinfo\":{\"email\":null}}")))
                        .logIn("alice"))
                .tokens()
                .access();
        String narrowed = with(whole, "{\"scope\":\"openid\"}");

        assertThat(Bank.userinfo(web.app(), whole).json()).containsKey("email");
        assertThat(Bank.userinfo(web.app(), narrowed).assertOk().json()).doesNotContainKey("email");
        assertThat(Bank.introspect(form, narrowed))
                .containsEntry("active", true)
                .doesNotContainKey("authorization_details");
        assertThat(Bank.introspect(form, with(whole, "{\"scope\":[],\"authorization_details\":" + details + "}")))
                .containsKey("authorization_details");
        assertRefused(
                Bank.app(form, "agent")
                        .post(
                                "access_token",
                                MayActTest.exchange(with(whole, "{\"aud\":\"narrowing\"}"), "access_token")),
                400,
                "invalid_request",
                "subject_audience");
    }

    @EveryForm
    void revokingAnyOfThemEndsAll(Form form) {
        App app = Bank.app(form, "narrowing");
        String whole = issue(app);
        String sibling = with(whole, "{\"scope\":\"read\"}");

        app.revoke(with(whole, "{\"exp\":1}")).assertOk();

        assertThat(List.of(app.isActive(whole), app.isActive(sibling))).containsOnly(false);
    }

    @EveryForm
    void firstBindingWins(Form form) throws JOSEException {
        App app = Bank.app(form, "narrowing");
        Signer first = Signer.create();
        String bound = with(
                issue(app),
                "{\"cnf\":{\"jkt\":\"" + first.key().computeThumbprint() + "\"}}",
                "{\"cnf\":{\"x5t#S256\":\"" + Bank.OWN.thumbprint() + "\"}}");
        String url = app.base() + "/userinfo";

        assertThat(Bank.introspect(form, bound)).containsEntry("token_type", "DPoP");

        Answer.get(url, "Authorization", "DPoP " + bound, "DPoP", first.proof("GET", url, bound))
                .assertOk();
        Answer.get(url, "Authorization", "Bearer " + bound, "X-Client-Cert", Bank.OWN.header())
                .assertError(401, "invalid_token");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time < 2100",
                "{}",
                "{\"ip\":\"::1\"}",
                "{\"scope\":1}",
                "{\"scope\":null}",
                "{\"exp\":\"9\"}",
                "{\"exp\":1}",
                "{\"aud\":[]}",
                "{\"aud\":\"narrowing\"}",
                "{\"cnf\":{\"jwk\":{}}}"
            })
    void caveatThatIsUnknownOrLeavesNothingFailsIt(String caveat) {
        App app = Bank.app(Form.SIGNED, "narrowing");

        assertThat(app.isActive(with(issue(app), caveat))).isFalse();
    }

    @EveryForm
    void nothingInsideWorksWithoutItsCaveats(Form form) {
        App app = Bank.app(form, "narrowing");
        String whole = issue(app);
        byte[] bare = Base64.getUrlDecoder().decode(whole);
        byte[] narrowed = Base64.getUrlDecoder().decode(with(whole, "{\"scope\":\"read\"}"));
        System.arraycopy(narrowed, narrowed.length - 32, bare, bare.length - 32, 32);
        Macaroon parsed = Macaroon.deserialize(whole, MacaroonsSerializer.V2);

        assertThat(Stream.of(
                        Base64.getUrlEncoder().encodeToString(bare),
                        parsed.identifier,
                        parsed.identifier.substring(form.realm().length() + 1),
                        whole.substring(0, whole.length() / 2),
                        Macaroon.builder(parsed)
                                .addCaveat("https://third.example", "key", "id")
                                .build()
                                .serialize(MacaroonsSerializer.V2)))
                .noneMatch(app::isActive);
    }

    private static String issue(App app) {
        return app.post(
                        "access_token",
                        form(
                                "grant_type",
                                "password",
                                "username",
                                "bob",
                                "password",
                                Realms.PASSWORD,
                                "scope",
                                "openid read write",
                                "resource",
                                ORDERS,
                                "resource",
                                BILLING))
                .tokens()
                .access();
    }

    private static String with(String token, String... caveats) {
        MacaroonsBuilder builder = Macaroon.builder(Macaroon.deserialize(token, MacaroonsSerializer.V2));
        Stream.of(caveats).forEach(builder::addCaveat);
        return builder.build().serialize(MacaroonsSerializer.V2);
    }
}
