package dev.jeton.gateway.oauth.clientcredentials;

import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.grant.RequestedAccess;
import dev.jeton.gateway.oauth.grant.TokenResponse;
import dev.jeton.gateway.token.format.Access;
import java.util.concurrent.CompletableFuture;

/** RFC 6749 4.4. The configuration gives this grant type to confidential clients alone. */
public final class ClientCredentialsGrant implements GrantHandler {
    private final Issuer issuer;

    public ClientCredentialsGrant(Issuer issuer) {
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(GrantRequest request) {
        Access access = RequestedAccess.of(request.realm(), request.client(), request.form());
        return issuer.issueToClient(request, access);
    }
}
