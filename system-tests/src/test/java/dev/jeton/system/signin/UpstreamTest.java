package dev.jeton.system.signin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import dev.jeton.system.support.StubProvider;
import dev.jeton.system.support.WebApp;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a stand-in provider, which can be made to lie. {@code InteropTest} uses a real one. */
class UpstreamTest {
    private static final StubProvider PROVIDER = new StubProvider("/idp");
    private static final String ISSUER = PROVIDER.issuer();

    private final Browser browser = new Browser(Shared.server());

    @BeforeAll
    static void describeProvider() {
        // The same server, but an origin that the configuration does not name.
        PROVIDER.publish(Map.of("userinfo_endpoint", ISSUER.replace("127.0.0.1", "localhost") + "/me"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"web", "by-jwt", "by-secret-jwt"})
    void upstreamUserSignsInAndTheirClaimsReachUserInfoButNotKafka(String client) {
        WebApp web = new WebApp(new App(Shared.server(), "federated", client));

        returnFromProvider(
                web,
                Signer.KNOWN,
                claims -> claims.claim("email", "private@corp.example").claim("salary", 1));

        Answer tokens = web.redeem(browser);
        String refreshed = web.app().refresh(tokens.tokens().refresh()).tokens().access();
        assertThat(web.app().post("userinfo", "access_token=" + refreshed).json())
                .isEqualTo(Map.of(
                        "sub", "(usr!upstream:alice)", "subname", "upstream:alice", "email", "private@corp.example"));
        assertThat(Shared.kafka().read("jeton.log"))
                .noneMatch(record ->
                        record.value() != null && new String(record.value(), ISO_8859_1).contains("private@"));
        assertThat(Stub.REQUESTED).doesNotContain("/idp/me");
        browser.open(web.app().uri("connect/endSession?id_token_hint=" + tokens.text("id_token")));
        assertThat(browser.open(web.url()).answered("prompt"))
                .as("after a logout")
                .isEqualTo("login");
    }

    @ParameterizedTest
    @ValueSource(strings = {"iss", "aud", "nonce", "azp", "exp", "sub", "signature"})
    void idTokenWithAnythingWrongSignsNobodyIn(String flaw) {
        WebApp web = new WebApp(new App(Shared.server(), "federated", "web"));

        returnFromProvider(
                web,
                flaw.equals("signature") ? Signer.create() : Signer.KNOWN,
                claims -> claims.claim(flaw, flaw.equals("exp") || flaw.equals("sub") ? null : "wrong"));

        assertThat(browser.page().body()).contains("could not be accepted");
        assertThat(browser.cookies).doesNotContainKey("jeton_login_federated");
    }

    private void returnFromProvider(WebApp web, Signer signer, UnaryOperator<JWTClaimsSet.Builder> change) {
        browser.open(web.url("email"));
        assertThat(browser.destination().toString())
                .startsWith(ISSUER + "/auth?")
                .contains("code_challenge=");
        SignedJWT idToken = signer.sign(
                change.apply(Signer.claims(ISSUER, "alice", "jeton", 0).claim("nonce", browser.answered("nonce"))));
        PROVIDER.answerWith(idToken);
        browser.open(browser.answered("redirect_uri") + "?code=c&state=" + browser.answered("state"));
    }
}
