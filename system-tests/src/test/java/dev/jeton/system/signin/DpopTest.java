package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.WebApp;
import java.net.URI;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class DpopTest {
    private final Signer key = Signer.create();
    private final Signer thief = Signer.create();
    private final Browser browser = new Browser(Shared.server());

    @EveryForm
    void boundTokensAreWorthlessWithoutTheKey(Form form) throws Exception {
        WebApp web = new WebApp(app(form, "spa"));
        App app = web.app();
        String thumbprint = key.key().computeThumbprint().toString();
        AuthorizationGrant code = web.grant(browser.open(web.urlWith("dpop_jkt=" + thumbprint))
                .logIn("alice")
                .answered("code"));
        assertRefused(() -> app.sendWithProof(code, thief), 400, "invalid_grant", "dpop_key");
        Answer answer = app.sendWithProof(code, key);
        String token = answer.tokens().access();
        String url = app.uri("userinfo").toString();
        String proof = key.proof("GET", url, token);
        RefreshTokenGrant refresh =
                new RefreshTokenGrant(new RefreshToken(answer.tokens().refresh()));

        assertThat(answer.text("token_type")).isEqualTo("DPoP");
        assertThat(app(form, "api").introspect(token).json())
                .containsEntry("cnf", Map.of("jkt", thumbprint))
                .containsEntry("token_type", "DPoP");
        Answer.get(url, "Authorization", "DPoP " + token, "DPoP", proof).assertOk();
        assertRefused(
                () -> Answer.get(url, "Authorization", "DPoP " + token, "DPoP", proof),
                401,
                "invalid_dpop_proof",
                "dpop_replayed");
        assertRefused(() -> Answer.get(url, "Authorization", "DPoP " + token), 401, "invalid_dpop_proof", "dpop_key");
        assertRefused(
                () -> Answer.get(url, "Authorization", "DPoP " + token, "DPoP", thief.proof("GET", url, token)),
                401,
                "invalid_dpop_proof",
                "dpop_key");
        assertRefused(
                () -> Answer.get(url, "Authorization", "DPoP " + token, "DPoP", key.proof("GET", url, "other")),
                401,
                "invalid_dpop_proof",
                "dpop_token");
        assertRefused(() -> app.tokenInfo(token), 401, "invalid_token", "wrong_scheme");
        assertRefused(() -> app.send(refresh), 400, "invalid_grant", "dpop_key");
        assertRefused(() -> app.sendWithProof(refresh, thief), 400, "invalid_grant", "dpop_key");
        assertThat(app.sendWithProof(refresh, key).text("token_type")).isEqualTo("DPoP");
    }

    @Test
    void flawedProofIsRefused() {
        App app = app(Form.SERVER, "bound");
        URI url = app.uri("access_token");
        String used = key.proof("POST", url, null);
        JWSHeader.Builder header = new JWSHeader.Builder(JWSAlgorithm.ES256)
                .type(new JOSEObjectType("dpop+jwt"))
                .jwk(key.key().toPublicJWK());
        IntFunction<JWTClaimsSet.Builder> claims = ahead ->
                Signer.claims(null, null, null, ahead).claim("htm", "POST").claim("htu", url.toString());
        app.sendWithProof(new ClientCredentialsGrant(), used).assertOk();

        Map.of(
                        used,
                        "dpop_replayed",
                        "nonsense",
                        "dpop_malformed",
                        key.sign(claims.apply(0)).serialize(),
                        "dpop_malformed",
                        thief.sign(header, claims.apply(0)).serialize(),
                        "dpop_signature",
                        key.sign(header, claims.apply(-120)).serialize(),
                        "dpop_time",
                        key.proof("GET", url, null),
                        "dpop_target",
                        key.proof("POST", app(Form.SIGNED, "bound").uri("access_token"), null),
                        "dpop_target")
                .forEach((proof, reason) -> assertRefused(
                        () -> app.sendWithProof(new ClientCredentialsGrant(), proof),
                        400,
                        "invalid_dpop_proof",
                        reason));
        assertRefused(() -> app.send(new ClientCredentialsGrant()), 400, "invalid_dpop_proof", "dpop_missing");
    }
}
