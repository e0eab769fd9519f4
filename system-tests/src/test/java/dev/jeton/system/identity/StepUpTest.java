package dev.jeton.system.identity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import dev.jeton.system.support.StubProvider;
import dev.jeton.system.support.WebApp;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several upstream providers, and an API that demands more of a sign-in there (RFC 9470). */
class StepUpTest {
    private static final StubProvider CORP = new StubProvider("/corp");
    private static final StubProvider PARTNER = new StubProvider("/partner");

    private final Company company = Company.get();
    private final Browser browser = new Browser(company.node);

    @BeforeAll
    static void describeProviders() {
        Stream.of(CORP, PARTNER).forEach(provider -> provider.publish(Map.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void apiChallengesAndTheUsersOwnProviderIsAskedForMore(String realm) {
        WebApp web = new WebApp(company.app(realm, "app"));
        returnFrom(PARTNER, browser.open(web.url()).submit("provider", "partner"), "pwd");
        String weak = web.redeem(browser).tokens().access();
        String port = "" + Product.freePort();
        List<String> command = List.of(
                "sidecar",
                "--issuer",
                web.app().base(),
                "--client-id",
                "api",
                "--port",
                port,
                "--require-acr",
                "mfa",
                "--max-age",
                "600",
                "--pass-claim",
                "groups,amr=X-Methods,absent");

        try (Child sidecar = Product.run(
                Shared.folder("step-up-" + realm),
                Product.shortLived(Map.of("JETON_CLIENT_SECRET", Realms.SECRET)),
                command)) {
            sidecar.awaitOutput("is ready");
            Function<String, Answer> call =
                    token -> Answer.get("http://127.0.0.1:" + port + "/auth", "Authorization", "Bearer " + token);
            assertThat(call.apply(weak)
                            .assertError(401, "insufficient_user_authentication")
                            .header("WWW-Authenticate"))
                    .isEqualTo(
                            "Bearer error=\"insufficient_user_authentication\", acr_values=\"mfa\", max_age=\"600\"");

            browser.open(web.urlWith("acr_values=mfa"));
            assertThat(Arrays.asList(browser.answered("acr_values"), browser.answered("prompt")))
                    .containsExactly("mfa", null);
            returnFrom(PARTNER, browser, "mfa");
            Answer strong = web.redeem(browser);

            Answer passed = call.apply(web.app()
                            .refresh(strong.tokens().refresh())
                            .tokens()
                            .access())
                    .assertOk();
            assertThat(Stream.of("X-Auth-User", "X-Auth-Claim-groups", "X-Methods", "X-Auth-Claim-absent")
                            .map(passed::header))
                    .containsExactly("upstream.partner:sam", "a%2Cb,caf%C3%A9", "pwd,otp", "");
            assertThat(new String(
                            Base64.getUrlDecoder()
                                    .decode(strong.text("id_token").split("\\.")[1]),
                            UTF_8))
                    .contains("\"acr\":\"mfa\"");
            assertThat(browser.open(web.urlWith("acr_values=other+mfa")).answered("code"))
                    .as("under that login")
                    .isNotNull();
        }
    }

    @Test
    void valueThatAProviderIsKnownToDeliverIsADemandAndAnyOtherAWish() {
        WebApp web = new WebApp(company.app("server", "app"));
        browser.open(web.url()).logIn("alice");

        assertThat(browser.open(web.urlWith("acr_values=anything")).answered("code"))
                .isNotNull();
        assertThat(browser.open(web.urlWith("acr_values=hardware&prompt=none")).answered("error"))
                .isEqualTo("login_required");
        returnFrom(CORP, browser.open(web.urlWith("acr_values=hardware")), "pwd");
        assertThat(browser.answered("error")).isEqualTo("unmet_authentication_requirements");
        returnFrom(CORP, browser.open(web.urlWith("acr_values=hardware")), "hardware");
        assertThat(company.claimsOf("server", web.redeem(browser).tokens().access()))
                .containsEntry("acr", "hardware")
                .containsEntry("subname", "upstream.corp:sam");
    }

    @Test
    void codeThatComesToAnotherProvidersCallbackIsNotRedeemed() {
        browser.open(new WebApp(company.app("server", "app")).url());
        assertThat(browser.page().body()).contains("Continue with Corp", "Continue with Partner");
        String callback = browser.submit("provider", "partner").answered("redirect_uri");
        Stub.REQUESTED.clear();

        browser.open(
                callback.replace("callback/partner", "callback/corp") + "?code=c&state=" + browser.answered("state"));

        assertThat(browser.page().body()).contains("could not be accepted");
        assertThat(Stub.REQUESTED).noneMatch(path -> path.endsWith("/token"));
    }

    private static void returnFrom(StubProvider provider, Browser away, String acr) {
        assertThat(away.destination().toString()).startsWith(provider.issuer());
        provider.answerWith(Signer.KNOWN.sign(Signer.claims(provider.issuer(), "sam", "jeton", 0)
                .claim("nonce", away.answered("nonce"))
                .claim("auth_time", Instant.now().getEpochSecond())
                .claim("acr", acr)
                .claim("amr", List.of("pwd", "otp"))
                .claim("tenant", "ours")
                .claim("groups", List.of("a,b", "café"))));
        away.open(away.answered("redirect_uri") + "?code=c&state=" + away.answered("state"));
    }
}
