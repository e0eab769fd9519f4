package dev.jeton.gateway.grant;

import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.gateway.token.Access;
import dev.jeton.gateway.token.Issuance;
import dev.jeton.gateway.token.Presented;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.schemas.events.TokenKind;
import java.util.concurrent.CompletableFuture;

/** RFC 6749 6, with the rotation and reuse detection of RFC 9700 4.14.2. */
public final class RefreshGrant implements GrantHandler {
    private final TokenResolver resolver;
    private final Issuer issuer;

    public RefreshGrant(TokenResolver resolver, Issuer issuer) {
        this.resolver = resolver;
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(GrantRequest request) {
        return resolver.resolve(request.form().required("refresh_token"), request.request())
                .thenCompose(
                        presented -> refresh(Issuer.redeemable(presented, TokenKind.REFRESH_TOKEN, request), request));
    }

    private CompletableFuture<TokenResponse> refresh(Presented presented, GrantRequest request) {
        Issuance issuance = request.issuanceOf(presented.grant());
        Access access = RequestedAccess.within(presented, request);
        TokenPolicy.Refresh policy = request.client().tokens().refresh();
        // RFC 9700 2.2.2: a public client's refresh tokens always rotate.
        if (!policy.rotate() && !request.client().isPublic() && presented.isActive()) {
            return issuer.record(request, presented.grant(), issuer.next(issuance, access, null));
        }
        return issuer.redeem(
                request, presented, policy.gracePeriod(), issuer.next(issuance, access, presented.token()));
    }
}
