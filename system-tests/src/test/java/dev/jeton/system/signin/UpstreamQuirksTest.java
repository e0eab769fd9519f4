package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.openid.connect.sdk.Nonce;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import dev.jeton.system.support.StubProvider;
import dev.jeton.system.support.WebApp;
import java.text.ParseException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a stand-in for a public provider: it announces RFC 9207, and its userinfo always answers 401. */
class UpstreamQuirksTest {
    private static final StubProvider PROVIDER = new StubProvider("/gate");
    private static final String ISSUER = PROVIDER.issuer();

    private final Browser browser = new Browser(Shared.server());
    private final WebApp web = new WebApp(new App(Shared.server(), "gated", "web"));

    @BeforeAll
    static void describeProvider() {
        PROVIDER.publish(
                Map.of("userinfo_endpoint", ISSUER + "/me", "authorization_response_iss_parameter_supported", true));
        Stub.on("/gate/me", exchange -> Stub.answer(exchange, 401, ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"web", "by-jwt"})
    void userWithHundredsOfGroupsAndOddTypesSignsInAndOut(String client) {
        WebApp app = new WebApp(new App(Shared.server(), "gated", client));
        List<String> groups = Stream.concat(
                        Stream.of("staff"),
                        Stream.generate(() -> "CN=" + UUID.randomUUID() + ",OU=Groups,DC=example,DC=com")
                                .limit(400))
                .toList();
        browser.open(app.url("email", "profile"));

        Answer tokens = app.redeem(comeBack(claims -> claims.claim("groups", groups)));
        String refreshed = app.app().refresh(tokens.tokens().refresh()).tokens().access();

        assertThat(app.app().post("userinfo", "access_token=" + refreshed).json())
                .containsEntry("groups", groups)
                .containsEntry("email_verified", true);
        app.app().post("idtokeninfo", "id_token=" + tokens.text("id_token")).assertOk();
    }

    @ParameterizedTest
    @CsvSource({"hd, evil.example", "hd,", "groups, guests"})
    void accountWithoutTheRequiredClaimsIsTurnedAway(String claim, String value) {
        browser.open(web.url());

        assertThat(comeBack(claims -> claims.claim(claim, value)).answered("error"))
                .isEqualTo("access_denied");
        assertThat(browser.cookies).doesNotContainKey("jeton_login_gated");
    }

    @ParameterizedTest
    @CsvSource({
        "prompt=login, 0, 0,",
        "max_age=600, 600, 300,",
        "prompt=login, 0, , login_required",
        "prompt=login, 0, 30, login_required",
        "prompt=login, 0, -86400, login_required",
        "max_age=600, 600, , login_required",
        "max_age=600, 600, 86400, login_required",
        "prompt=select_account, , ,"
    })
    void freshLoginMustBeShownByTheProvider(String query, String askedMaxAge, Long secondsAgo, String error) {
        assertThat(browser.open(web.urlWith(query)).answered("max_age")).isEqualTo(askedMaxAge);

        comeBack(claims -> claims.claim(
                "auth_time", secondsAgo == null ? null : Instant.now().getEpochSecond() - secondsAgo));

        assertThat(browser.answered("error")).isEqualTo(error);
        assertThat(browser.answered("code") == null).isEqualTo(error != null);
    }

    @Test
    void timeOfALoginIsNeverInvented() throws ParseException {
        browser.open(web.url());
        Answer tokens = web.redeem(comeBack(claims -> claims));

        assertThat(SignedJWT.parse(tokens.text("id_token")).getJWTClaimsSet().getClaims())
                .doesNotContainKey("auth_time");
        assertThat(web.app().introspect(tokens.tokens().access()).json())
                .containsEntry("active", true)
                .doesNotContainKey("auth_time");
        assertThat(browser.open(web.urlWith("max_age=2147483647")).destination().toString())
                .startsWith(ISSUER);
    }

    @Test
    void answerWithoutThePromisedIssuerIsRefusedWithAWayToTryAgain() {
        browser.open(web.url());
        String callback = prepare(claims -> claims);

        assertThat(browser.open(callback.replaceFirst("&iss=.*", "")).page().body())
                .contains("could not be accepted", "Try again");
        assertThat(browser.open(callback).answered("code")).isNotNull();
        assertThat(browser.open(callback).answered("error")).as("reloaded").isEqualTo("invalid_request");
    }

    @Test
    void cancellingAtTheProviderIsAnErrorAtTheApp() {
        browser.open(web.url());

        browser.open(browser.answered("redirect_uri") + "?error=access_denied&state=" + browser.answered("state"));

        assertThat(Stream.of("error", "state").map(browser::answered))
                .containsExactly("access_denied", web.state().getValue());
    }

    @Test
    void longRequestStaysWithinWhatProvidersAndProxiesTake() {
        WebApp wordy = new WebApp(web.app(), web.verifier(), new State("s".repeat(2_048)), new Nonce("n".repeat(512)));
        for (int abandoned = 0; abandoned < 5; abandoned++) {
            browser.open(wordy.urlWith("login_hint=" + "%C3%A9".repeat(256)));
        }

        assertThat(browser.destination().getRawQuery()).hasSizeLessThanOrEqualTo(1_800);
        assertThat(browser.cookies.toString()).hasSizeLessThan(8_000);
        String callback = prepare(claims -> claims);
        assertThat(new Browser(Shared.server()).open(callback).page().body()).contains("another browser");
        assertThat(browser.open(callback).answered("state"))
                .isEqualTo(wordy.state().getValue());
        wordy.redeem(browser).assertOk();
    }

    private Browser comeBack(UnaryOperator<JWTClaimsSet.Builder> change) {
        return browser.open(prepare(change));
    }

    /** Has the provider ready to vouch for a member of staff, and returns where it would send the browser. */
    private String prepare(UnaryOperator<JWTClaimsSet.Builder> change) {
        SignedJWT idToken = Signer.KNOWN.sign(change.apply(Signer.claims(ISSUER, "1", "jeton", 0)
                .claim("nonce", browser.answered("nonce"))
                .claim("email", "carol@example.com")
                .claim("email_verified", "true")
                .claim("hd", "example.com")
                .claim("groups", List.of("everyone", "staff"))));
        PROVIDER.answerWith(idToken);
        return browser.answered("redirect_uri") + "?code=c&state=" + browser.answered("state") + "&iss=" + ISSUER;
    }
}
