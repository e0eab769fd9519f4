package dev.jeton.gateway.oauth.password;

import dev.jeton.gateway.authentication.secret.Caller;
import dev.jeton.gateway.authentication.secret.Passwords;
import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.grant.RequestedAccess;
import dev.jeton.gateway.oauth.grant.TokenResponse;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.schemas.events.Grant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** RFC 6749 4.3. RFC 9700 2.4 retires it, so only clients that list it can use it. */
public final class PasswordGrant implements GrantHandler {
    private final Passwords passwords;
    private final Issuer issuer;

    public PasswordGrant(Passwords passwords, Issuer issuer) {
        this.passwords = passwords;
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(GrantRequest request) {
        String name = request.form().required("username");
        String password = request.form().required("password");
        Access access = RequestedAccess.ofSignIn(request.realm(), request.client(), request.form());
        return passwords
                .check(name, password, Caller.at(request.request().caller()), request.request())
                .thenCompose(user -> {
                    Grant grant = issuer.newUserGrant(request, user.name())
                            .setSealedProfile(user.sealedProfile())
                            .build();
                    return issuer.prepare(request, grant, access)
                            .thenCompose(issuance -> issuer.writeToLog(
                                    request, grant, issuer.firstTokens(issuance, access, access, Optional.empty())));
                });
    }
}
