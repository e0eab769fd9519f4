package dev.jeton.gateway.grant;

import dev.jeton.gateway.client.ClientRequest;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.log.Redeemer;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.gateway.token.Access;
import dev.jeton.gateway.token.Issuance;
import dev.jeton.gateway.token.Minted;
import dev.jeton.gateway.token.Minter;
import dev.jeton.gateway.token.Presented;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Status;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;

/** RFC 6749 6, with the rotation and reuse detection of RFC 9700 4.14.2. */
public final class RefreshGrant implements GrantHandler {
    private final TokenResolver resolver;
    private final Minter minter;
    private final Issuer issuer;
    private final Redeemer redeemer;

    public RefreshGrant(TokenResolver resolver, Minter minter, Issuer issuer, Redeemer redeemer) {
        this.resolver = resolver;
        this.minter = minter;
        this.issuer = issuer;
        this.redeemer = redeemer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(ClientRequest request) {
        return resolver.resolve(request.form().required("refresh_token"), request.request())
                .thenCompose(presented -> refresh(checked(presented, request), request));
    }

    private static Presented checked(Presented presented, ClientRequest request) {
        // A spent token goes on: only the log can tell a retry from reuse.
        if (!presented.isActive() && presented.status() != Status.SPENT) {
            throw invalid(presented.reason());
        }
        if (!presented.is(TokenKind.REFRESH_TOKEN)) {
            throw invalid("wrong_kind");
        }
        if (!presented.belongsTo(request.realm(), request.client())) {
            throw invalid("wrong_client");
        }
        if (!request.realm().users().containsKey(presented.grant().getUser())) {
            throw invalid("unknown_user");
        }
        return presented;
    }

    private CompletableFuture<TokenResponse> refresh(Presented presented, ClientRequest request) {
        Issuance issuance = new Issuance(
                request.realm(), request.client(), presented.grant(), GrantType.REFRESH_TOKEN, request.nowMs());
        Minted accessToken =
                minter.accessToken(issuance, RequestedAccess.within(Access.of(presented.token()), request));
        TokenPolicy.Refresh policy = request.client().tokens().refresh();
        // RFC 9700 2.2.2: a public client's refresh tokens always rotate.
        if (!policy.rotate() && !request.client().isPublic() && presented.isActive()) {
            return issuer.record(
                    issuance,
                    new TokenResponse(accessToken, null),
                    request.request().deadline());
        }
        TokenResponse tokens = new TokenResponse(accessToken, minter.successor(issuance, presented.token()));
        return redeemer.redeem(presented, tokens.tokens(), policy.gracePeriod(), request.request())
                .thenApply(status -> {
                    if (status != Status.OK) {
                        throw invalid(status.name().toLowerCase(Locale.ROOT));
                    }
                    return tokens;
                });
    }

    private static Refusal invalid(String reason) {
        return ErrorCode.INVALID_GRANT.because(reason, "The refresh token is not valid.");
    }
}
