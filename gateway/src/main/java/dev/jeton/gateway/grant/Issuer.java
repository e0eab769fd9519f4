package dev.jeton.gateway.grant;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.log.Journal;
import dev.jeton.gateway.log.Marks;
import dev.jeton.gateway.log.Redeemer;
import dev.jeton.gateway.oidc.IdTokens;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.Access;
import dev.jeton.gateway.token.Issuance;
import dev.jeton.gateway.token.Minted;
import dev.jeton.gateway.token.Minter;
import dev.jeton.gateway.token.Presented;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Status;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The last steps of every grant type: make the tokens, spend the DPoP proof, and tell the log. */
public final class Issuer {
    private final Minter minter;
    private final IdTokens idTokens;
    private final Journal journal;
    private final Redeemer redeemer;
    private final Marks marks;

    public Issuer(Minter minter, IdTokens idTokens, Journal journal, Redeemer redeemer, Marks marks) {
        this.minter = minter;
        this.idTokens = idTokens;
        this.journal = journal;
        this.redeemer = redeemer;
        this.marks = marks;
    }

    /** With an empty {@code user}, the client acts for itself. */
    Grant.Builder newGrant(GrantRequest request, String user) {
        return minter.newGrant(
                request.realm(), request.client().id(), user, request.request().nowMs());
    }

    /** An access token alone, for a grant that no user has signed in to. */
    TokenResponse accessOnly(Issuance issuance, Access access, Map<String, String> more) {
        return new TokenResponse(minter.accessToken(issuance, access), null, more);
    }

    /** A user's first tokens. The refresh token keeps all that was {@code granted}. */
    public TokenResponse first(Issuance issuance, Access granted, Access access, String nonce) {
        Minted refreshToken =
                issuance.client().may(GrantType.REFRESH_TOKEN) ? minter.refreshToken(issuance, granted) : null;
        return withIdToken(issuance, access, refreshToken, nonce);
    }

    /** The tokens of a refresh, with a successor for {@code rotated} unless that is null. */
    TokenResponse next(Issuance issuance, Access access, @Nullable Token rotated) {
        return withIdToken(issuance, access, rotated == null ? null : minter.successor(issuance, rotated), "");
    }

    private TokenResponse withIdToken(Issuance issuance, Access access, @Nullable Minted refreshToken, String nonce) {
        Minted accessToken = minter.accessToken(issuance, access);
        return new TokenResponse(
                accessToken,
                refreshToken,
                idTokens.beside(accessToken, issuance, nonce)
                        .map(idToken -> Map.of("id_token", idToken))
                        .orElse(Map.of()));
    }

    /** For tokens that need no decision. */
    CompletableFuture<TokenResponse> record(GrantRequest request, Grant grant, TokenResponse tokens) {
        return spendProof(request)
                .thenCompose(spent -> journal.issue(grant, tokens.tokens(), request.request()))
                .thenApply(durable -> tokens);
    }

    /** For tokens that cost a single-use one. */
    public CompletableFuture<TokenResponse> redeem(
            GrantRequest request, Presented spent, Duration grace, TokenResponse tokens) {
        return spendProof(request)
                .thenCompose(done -> redeemer.redeem(spent, tokens.tokens(), grace, request.request()))
                .thenApply(status -> {
                    if (status != Status.OK) {
                        throw invalidGrant(Presented.reasonOf(status));
                    }
                    return tokens;
                });
    }

    /** The checks that every single-use token gets. A spent one passes: only the log can tell a retry from reuse. */
    public static Presented redeemable(Presented presented, TokenKind kind, GrantRequest request) {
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
        String key = presented.token().getDpopKey();
        if (!key.isEmpty() && !key.equals(request.dpopKey())) {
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
                .map(proof -> proof.spend(marks, request.request(), false))
                .orElse(completedFuture(null));
    }
}
