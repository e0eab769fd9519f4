package dev.jeton.gateway.grant;

import dev.jeton.gateway.client.ClientRequest;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.Access;
import java.util.concurrent.CompletableFuture;

/** RFC 6749 4.4. The configuration gives this grant type to confidential clients alone. */
public final class ClientCredentialsGrant implements GrantHandler {
    private final Issuer issuer;

    public ClientCredentialsGrant(Issuer issuer) {
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(ClientRequest request) {
        Access access = RequestedAccess.of(request.realm(), request.client(), request.form());
        return issuer.startGrant(request, GrantType.CLIENT_CREDENTIALS, "", access);
    }
}
