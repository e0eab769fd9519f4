package dev.jeton.system.support;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import java.net.URI;

/** One sign-in of an app's, through Nimbus oauth2-oidc-sdk. */
public record WebApp(App app, CodeVerifier verifier, State state, Nonce nonce) {
    public static final URI CALLBACK = URI.create("https://app.example/callback?keep=1");

    public WebApp(App app) {
        this(app, new CodeVerifier(), new State("a b&c=<\"é>" + new State()), new Nonce());
    }

    public AuthenticationRequest.Builder request(String... scopes) {
        Scope scope = new Scope(scopes);
        scope.add("openid");
        return new AuthenticationRequest.Builder(ResponseType.CODE, scope, new ClientID(app.id()), CALLBACK)
                .endpointURI(app.uri("authorize"))
                .codeChallenge(verifier, CodeChallengeMethod.S256)
                .state(state)
                .nonce(nonce);
    }

    public URI url(String... scopes) {
        return request(scopes).build().toURI();
    }

    /** With more parameters, as they are written. */
    public String urlWith(String query) {
        return url() + "&" + query;
    }

    public AuthorizationGrant grant(String code) {
        return new AuthorizationCodeGrant(new AuthorizationCode(code), CALLBACK, verifier);
    }

    public Answer redeem(Browser returned) {
        return app.send(grant(returned.answered("code")));
    }

    /** For a client that needs no consent. */
    public Answer signIn(Browser browser, String user, String... scopes) {
        return redeem(browser.open(url(scopes)).logIn(user)).assertOk();
    }
}
