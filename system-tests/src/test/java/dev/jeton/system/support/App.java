package dev.jeton.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.ResourceOwnerPasswordCredentialsGrant;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenIntrospectionRequest;
import com.nimbusds.oauth2.sdk.TokenIntrospectionResponse;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenRevocationRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.JWTAuthentication;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.oauth2.sdk.token.TypelessToken;
import dev.jeton.system.harness.Node;
import java.net.URI;
import java.util.Set;

/** A client of one realm at one gateway, speaking through Nimbus oauth2-oidc-sdk. */
public record App(String base, String id, String secret) {
    public App(Node node, String realm, String id) {
        this(node.realmUrl(realm), id, Set.of("public", "spa", "flooded").contains(id) ? null : Realms.SECRET);
    }

    public URI uri(String route) {
        return URI.create(base + "/" + route);
    }

    public ClientSecretBasic basic() {
        return new ClientSecretBasic(new ClientID(id), new Secret(secret));
    }

    public TokenRequest.Builder request(AuthorizationGrant grant) {
        return secret == null
                ? new TokenRequest.Builder(uri("access_token"), new ClientID(id), grant)
                : new TokenRequest.Builder(uri("access_token"), basic(), grant);
    }

    public Answer send(AuthorizationGrant grant, String... scopes) {
        return Answer.to(request(grant)
                .scope(scopes.length == 0 ? null : new Scope(scopes))
                .build()
                .toHTTPRequest());
    }

    public String token(String... scopes) {
        return send(new ClientCredentialsGrant(), scopes).tokens().access();
    }

    public Answer tryLogIn(String user, String password, String... scopes) {
        return send(new ResourceOwnerPasswordCredentialsGrant(user, new Secret(password)), scopes);
    }

    public Pair logIn(String user, String... scopes) {
        return tryLogIn(user, Realms.PASSWORD, scopes).tokens();
    }

    public Answer refresh(String token, String... scopes) {
        return send(new RefreshTokenGrant(new RefreshToken(token)), scopes);
    }

    public Answer introspect(String token) {
        return Answer.to(
                new TokenIntrospectionRequest(uri("introspect"), basic(), new TypelessToken(token)).toHTTPRequest());
    }

    public boolean isActive(String token) {
        Answer answer = introspect(token).assertOk();
        try {
            boolean active = TokenIntrospectionResponse.parse(answer.http())
                    .toSuccessResponse()
                    .isActive();
            assertThat(active || answer.body().equals("{\"active\":false}"))
                    .as("%s", answer)
                    .isTrue();
            return active;
        } catch (com.nimbusds.oauth2.sdk.ParseException e) {
            throw new AssertionError("Nimbus refuses " + answer, e);
        }
    }

    public Answer revoke(String token) {
        TypelessToken typeless = new TypelessToken(token);
        TokenRevocationRequest request = secret == null
                ? new TokenRevocationRequest(uri("token/revoke"), new ClientID(id), typeless)
                : new TokenRevocationRequest(uri("token/revoke"), basic(), typeless);
        return Answer.to(request.toHTTPRequest());
    }

    public Answer tokenInfo(String token) {
        return Answer.get(base + "/tokeninfo", "Authorization", "Bearer " + token);
    }

    public Answer sendWithProof(AuthorizationGrant grant, Signer key) {
        return sendWithProof(grant, key.proof("POST", uri("access_token"), null));
    }

    public Answer sendWithProof(AuthorizationGrant grant, String proof) {
        HTTPRequest request = request(grant).build().toHTTPRequest();
        request.setHeader("DPoP", proof);
        return Answer.to(request);
    }

    /** Posts a form as it is written, with this client's credentials. */
    public Answer post(String route, String form) {
        return Answer.to(form(route, form));
    }

    /** The same, with {@code private_key_jwt}. */
    public Answer post(String route, String form, SignedJWT assertion) {
        return new App(base, id, null)
                .post(
                        route,
                        form + "&client_assertion_type=" + JWTAuthentication.CLIENT_ASSERTION_TYPE
                                + "&client_assertion=" + assertion.serialize());
    }

    public HTTPRequest form(String route, String form) {
        HTTPRequest request = new HTTPRequest(HTTPRequest.Method.POST, uri(route));
        request.setHeader("Content-Type", "application/x-www-form-urlencoded");
        request.setBody(form);
        if (secret != null) {
            request.setAuthorization(basic().toHTTPAuthorizationHeader());
        }
        return request;
    }
}
