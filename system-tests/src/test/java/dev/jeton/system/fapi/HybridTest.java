package dev.jeton.system.fapi;

import static dev.jeton.system.fapi.Bank.form;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.nimbusds.openid.connect.sdk.AuthenticationSuccessResponse;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.validators.AccessTokenValidator;
import com.nimbusds.openid.connect.sdk.validators.AuthorizationCodeValidator;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.WebApp;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hybrid and implicit responses, as Nimbus's client checks them. */
class HybridTest {
    @EveryForm
    void idTokenVouchesForItsCompanionsAndAReplayedCodeEndsThem(Form form) throws Exception {
        App app = Bank.app(form, "legacy");
        WebApp web = new WebApp(app);
        AuthenticationSuccessResponse answer = AuthenticationSuccessResponse.parse(
                ask(web, "token code id_token").logIn("alice").destination());
        IDTokenClaimsSet claims = IDTokenClaimsSet.parse(JSONObjectUtils.toJSONString(
                Bank.verified(app, answer.getIDToken().serialize())));

        AuthorizationCodeValidator.validate(answer.getAuthorizationCode(), JWSAlgorithm.ES256, claims.getCodeHash());
        AccessTokenValidator.validate(answer.getAccessToken(), JWSAlgorithm.ES256, claims.getAccessTokenHash());
        assertThat(claims.getNonce()).isEqualTo(web.nonce());
        Bank.userinfo(app, answer.getAccessToken().getValue()).assertOk();

        app.send(web.grant(answer.getAuthorizationCode().getValue())).assertOk();
        app.send(web.grant(answer.getAuthorizationCode().getValue())).assertError(400, "invalid_grant");
        assertThat(app.isActive(answer.getAccessToken().getValue())).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "code id_token, code id_token",
        "code token, code access_token token_type expires_in scope",
        "id_token, id_token",
        "id_token token, id_token access_token token_type expires_in scope",
        "token, access_token token_type expires_in scope"
    })
    void fragmentHasWhatWasAskedForAndNoMore(String type, String members) {
        App app = Bank.app(Form.SIGNED, "legacy");
        URI destination = ask(new WebApp(app), type).logIn("alice").destination();
        Map<String, List<String>> answer = URLUtils.parseParameters(destination.getRawFragment());

        assertThat(destination.getQuery()).isEqualTo("keep=1");
        assertThat(answer).containsOnlyKeys((members + " state iss").split(" "));
        answer.getOrDefault("id_token", List.of())
                .forEach(idToken -> Bank.app(Form.SIGNED, "agent")
                        .post("access_token", MayActTest.exchange(idToken, "id_token"))
                        .assertOk());
        answer.getOrDefault("id_token", List.of())
                .forEach(idToken -> assertThat(Bank.verified(app, idToken).containsKey("email"))
                        .isEqualTo(type.equals("id_token")));
    }

    @Test
    void tokensNeedAClientThatListsThemANonceAndNoQuery() {
        WebApp web = new WebApp(Bank.app(Form.SERVER, "legacy"));
        String url = web.url().toString().replace("response_type=code", "response_type=id_token");

        assertThat(ask(new WebApp(Bank.app(Form.SERVER, "app")), "code id_token")
                        .answered("error"))
                .isEqualTo("unsupported_response_type");
        for (String flawed : List.of(url.replace("nonce=", "x="), url + "&response_mode=query")) {
            assertThat(Bank.browser().open(flawed).destination().getFragment()).startsWith("error=invalid_request");
        }
        assertThat(Bank.server().process().output())
                .contains("legacy.responseTypes: any but code sends tokens through the browser");
    }

    private static Browser ask(WebApp web, String type) {
        return Bank.browser()
                .open(web.url("email").toString().replace("response_type=code", form("response_type", type)));
    }
}
