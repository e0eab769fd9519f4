package dev.jeton.gateway.grant;

import dev.jeton.gateway.client.ClientRequest;
import dev.jeton.gateway.credential.CredentialChecker;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.User;
import dev.jeton.gateway.token.Access;
import java.util.concurrent.CompletableFuture;

/** RFC 6749 4.3. RFC 9700 2.4 retires it, so only clients that list it can use it. */
public final class PasswordGrant implements GrantHandler {
    private final CredentialChecker checker;
    private final Issuer issuer;

    public PasswordGrant(CredentialChecker checker, Issuer issuer) {
        this.checker = checker;
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(ClientRequest request) {
        String name = request.form().required("username");
        String password = request.form().required("password");
        Access access = RequestedAccess.of(request.realm(), request.client(), request.form());
        User user = request.realm().users().get(name);
        return checker.checkPassword(
                        request.realm().name() + "/" + name, user == null ? null : user.password(), password)
                .thenCompose(right -> {
                    if (!right) {
                        throw ErrorCode.INVALID_GRANT.because(
                                user == null ? "unknown_user" : "wrong_password", "The username or password is wrong.");
                    }
                    return issuer.startGrant(request, GrantType.PASSWORD, name, access);
                });
    }
}
