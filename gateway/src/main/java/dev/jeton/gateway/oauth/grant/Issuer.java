package dev.jeton.gateway.oauth.grant;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.Redeemer;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Status;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The last steps of every grant type: make the tokens, spend the DPoP proof, and tell the log. */
public final class Issuer {
    private final Minter minter;
    private final IdTokens idTokens;
    private final TokenLog tokenLog;
    private final Redeemer redeemer;
    private final ReplayGuard replayGuard;

    public Issuer(Minter minter, IdTokens idTokens, TokenLog tokenLog, Redeemer redeemer, ReplayGuard replayGuard) {
        this.minter = minter;
        this.idTokens = idTokens;
        this.tokenLog = tokenLog;
        this.redeemer = redeemer;
        this.replayGuard = replayGuard;
    }

    /** Starts a grant in which the request's client acts for itself. */
    public Grant.Builder newClientGrant(GrantRequest request) {
        return minter.newClientGrant(
                minter.newRoute(),
                request.realm(),
                request.client().id(),
                request.request().nowMs());
    }

    /** Starts a grant in which the request's client acts for a user. */
    public Grant.Builder newUserGrant(GrantRequest request, String user) {
        return minter.newUserGrant(
                minter.newRoute(),
                request.realm(),
                request.client().id(),
                user,
                request.request().nowMs());
    }

    /** An access token alone, for a grant that no user has signed in to. */
    public TokenResponse accessOnly(Issuance issuance, Access access, Map<String, String> more) {
        return new TokenResponse(minter.accessToken(issuance, access), null, more);
    }

    /** A user's first tokens. The refresh token keeps all that was {@code granted}. */
    public TokenResponse firstTokens(Issuance issuance, Access granted, Access access, Optional<String> nonce) {
        MintedToken refreshToken =
                issuance.client().may(GrantType.REFRESH_TOKEN) ? minter.refreshToken(issuance, granted) : null;
        return withIdToken(issuance, access, refreshToken, nonce);
    }

    /** The tokens of a refresh that leaves the client its refresh token. */
    public TokenResponse renewed(Issuance issuance, Access access) {
        return withIdToken(issuance, access, null, Optional.empty());
    }

    /** The tokens of a refresh that replaces the refresh token with its successor. */
    public TokenResponse rotated(Issuance issuance, Access access, Token refreshToken) {
        return withIdToken(issuance, access, minter.successor(issuance, refreshToken), Optional.empty());
    }

    private TokenResponse withIdToken(
            Issuance issuance, Access access, @Nullable MintedToken refreshToken, Optional<String> nonce) {
        MintedToken accessToken = minter.accessToken(issuance, access);
        return new TokenResponse(
                accessToken,
                refreshToken,
                idTokens.idTokenFor(accessToken, issuance, nonce)
                        .map(idToken -> Map.of("id_token", idToken))
                        .orElse(Map.of()));
    }

    /** Writes new tokens to the log, where nothing is spent for them. Completes once they are durable. */
    public CompletableFuture<TokenResponse> writeToLog(GrantRequest request, Grant grant, TokenResponse tokens) {
        return spendProof(request)
                .thenCompose(spent -> tokenLog.issue(grant, tokens.tokens(), request.request()))
                .thenApply(durable -> tokens);
    }

    /**
     * Exchanges a code or refresh token for new tokens. Completes once a processor has decided that this use counts.
     */
    public CompletableFuture<TokenResponse> redeem(
            GrantRequest request, PresentedToken spent, Duration grace, TokenResponse tokens) {
        return spendProof(request)
                .thenCompose(done -> redeemer.redeem(spent, tokens.tokens(), grace, request.request()))
                .thenApply(status -> {
                    if (status != Status.OK) {
                        throw invalidGrant(PresentedToken.reasonOf(status));
                    }
                    return tokens;
                });
    }

    /**
     * Refuses a code or refresh token that this request may not use. A spent one passes, since only the log can tell a
     * retry from reuse.
     */
    public static PresentedToken redeemable(PresentedToken presented, TokenKind kind, GrantRequest request) {
        if (!presented.isActive() && presented.status() != Status.SPENT) {
            throw invalidGrant(presented.reason());
        }
        if (!presented.is(kind)) {
            throw invalidGrant("wrong_kind");
        }
        // Before the reuse check, so that a stranger cannot end someone else's grant.
        if (!presented.belongsTo(request.realm(), request.client())) {
            throw invalidGrant("wrong_client");
        }
        if (!request.holdsKeyOf(presented.token())) {
            throw invalidGrant("dpop_key");
        }
        if (!request.realm().knows(presented.grant().getUser())) {
            throw invalidGrant("unknown_user");
        }
        return presented;
    }

    public static Refusal invalidGrant(String reason) {
        return ErrorCode.INVALID_GRANT.because(reason, "The grant is not valid.");
    }

    private CompletableFuture<Void> spendProof(GrantRequest request) {
        return request.proof()
                .map(proof -> proof.spend(replayGuard, request.request(), false))
                .orElse(completedFuture(null));
    }
}
