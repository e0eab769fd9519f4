package dev.jeton.gateway.oauth.refresh;

import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.grant.RequestedAccess;
import dev.jeton.gateway.oauth.grant.TokenResponse;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.gateway.token.format.PresentedToken;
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

    private CompletableFuture<TokenResponse> refresh(PresentedToken presented, GrantRequest request) {
        Access access = RequestedAccess.within(presented, request);
        return issuer.detectingReuse(
                request,
                presented,
                request.client().tokens().refresh().gracePeriod(),
                () -> issuer.prepare(request, presented.grant(), access)
                        .thenCompose(issuance -> renew(presented, issuance, access, request)));
    }

    private CompletableFuture<TokenResponse> renew(
            PresentedToken presented, Issuance issuance, Access access, GrantRequest request) {
        TokenPolicy.Refresh policy = request.client().tokens().refresh();
        // RFC 9700 2.2.2: a public client's refresh tokens always rotate.
        if (!policy.rotate() && !request.client().isPublic() && presented.isActive()) {
            return issuer.writeToLog(request, presented.grant(), issuer.renewed(issuance, access));
        }
        return issuer.redeem(
                request, presented, policy.gracePeriod(), issuer.rotated(issuance, access, presented.token()));
    }
}
