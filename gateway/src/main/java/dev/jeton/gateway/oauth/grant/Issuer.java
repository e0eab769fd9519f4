package dev.jeton.gateway.oauth.grant;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.oauth.details.AuthorizationDetails;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.Redeemer;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.format.Subject;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.gateway.token.log.StickyRoute;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.gateway.token.macaroon.Macaroons;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The last steps of every grant type: look the user up, work out the claims, make the tokens, spend the DPoP proof, and tell the log. */
public final class Issuer {

    /** The reasons for which tokens are refused to the very client that a code or refresh token belongs to. */
    private static final Set<String> ABOUT_THE_USER =
            Set.of(TokenClaims.USER_GONE, "sign_in_condition", "claims_too_large");

    private final Minter minter;
    private final Macaroons macaroons;
    private final Users users;
    private final TokenClaims tokenClaims;
    private final IdTokens idTokens;
    private final TokenLog tokenLog;
    private final Redeemer redeemer;
    private final ReplayGuard replayGuard;
    private final StickyRoute stickyRoute;

    public Issuer(
            Minter minter,
            Macaroons macaroons,
            Users users,
            TokenClaims tokenClaims,
            IdTokens idTokens,
            TokenLog tokenLog,
            Redeemer redeemer,
            ReplayGuard replayGuard) {
        this.minter = minter;
        this.macaroons = macaroons;
        this.users = users;
        this.tokenClaims = tokenClaims;
        this.idTokens = idTokens;
        this.tokenLog = tokenLog;
        this.redeemer = redeemer;
        this.replayGuard = replayGuard;
        this.stickyRoute = new StickyRoute(minter::newRoute, System::nanoTime);
    }

    /** Issues the one access token of a new grant, in which the request's client acts for itself. */
    public CompletableFuture<TokenResponse> issueToClient(GrantRequest request, Access access) {
        return stickyRoute.with(route -> {
            Grant.Builder grant = minter.newClientGrant(
                    route,
                    request.realm(),
                    request.client().id(),
                    request.request().nowMs());
            return issueAccessOnly(request, grant.build(), access);
        });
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

    /** The same for a grant that ends with {@code parent}, and so must be in its partition. */
    public Grant.Builder newGrantUnder(Grant parent, GrantRequest request) {
        Route route = GrantId.of(parent).route().withHint(minter.newRoute().regionHint());
        return minter.newUserGrant(
                        route,
                        request.realm(),
                        request.client().id(),
                        parent.getUser(),
                        request.request().nowMs())
                .setParentId(parent.getId());
    }

    /** Starts a grant for the user of the configuration or the directory whom a trusted issuer has named. */
    public CompletableFuture<Grant> newGrantOfNamed(GrantRequest request, String user) {
        return users.completing(newUserGrant(request, user), request.request())
                .thenApply(found -> found.orElseThrow(() -> invalidGrant("assertion_subject")));
    }

    /** Checks that the grant's user, if it has one, is still there and may use the client, and works out the tokens' claims. */
    public CompletableFuture<Issuance> prepare(GrantRequest request, Grant grant, Access access) {
        return prepare(request, grant, access, Issuance.Terms.boundTo(request.binding()));
    }

    public CompletableFuture<Issuance> prepare(GrantRequest request, Grant grant, Access access, Issuance.Terms terms) {
        return tokenClaims
                .of(request, grant, access)
                .thenApply(claims -> new Issuance(
                        request.realm(),
                        request.client(),
                        grant,
                        request.type(),
                        request.request().nowMs(),
                        terms,
                        claims));
    }

    /** Issues a new grant's one access token, for a grant that no user has signed in to. The grant gets another id. */
    public CompletableFuture<TokenResponse> issueAccessOnly(
            GrantRequest request, Grant grant, Access access, Issuance.Terms terms, Map<String, Object> more) {
        return prepare(request, grant, access, terms).thenCompose(issuance -> {
            Minter.Lone lone = minter.loneToken(issuance, access);
            return writeToLog(
                    request,
                    lone.grant(),
                    new TokenResponse(finish(lone.token(), issuance), null, membersOf(issuance, more)));
        });
    }

    public CompletableFuture<TokenResponse> issueAccessOnly(GrantRequest request, Grant grant, Access access) {
        return issueAccessOnly(request, grant, access, Issuance.Terms.boundTo(request.binding()), Map.of());
    }

    /** A user's first tokens. The refresh token keeps all that was {@code granted}. */
    public TokenResponse firstTokens(Issuance issuance, Access granted, Access access, Optional<String> nonce) {
        MintedToken refreshToken =
                issuance.client().may(GrantType.REFRESH_TOKEN) ? minter.refreshToken(issuance, granted) : null;
        return withIdToken(issuance, access, refreshToken, nonce);
    }

    /** Exchanges an authorization code or a device's code for a user's first tokens. */
    public CompletableFuture<TokenResponse> redeemCode(
            GrantRequest request, PresentedToken code, Optional<String> nonce) {
        Access access = RequestedAccess.ofCode(code, request);
        return detectingReuse(
                request,
                code,
                Duration.ZERO,
                () -> prepare(request, code.grant(), access)
                        .thenCompose(issuance -> redeem(
                                request,
                                code,
                                Duration.ZERO,
                                firstTokens(issuance, Access.of(code.token()), access, nonce))));
    }

    /** Runs an exchange. If it is refused for its user before the log hears of it, a spent token still ends its grant. */
    public CompletableFuture<TokenResponse> detectingReuse(
            GrantRequest request,
            PresentedToken presented,
            Duration grace,
            Supplier<CompletableFuture<TokenResponse>> exchange) {
        if (presented.isActive()) {
            return exchange.get();
        }
        return completedFuture(exchange)
                .thenCompose(Supplier::get)
                .exceptionallyCompose(failure -> UnavailableException.unwrap(failure) instanceof Refusal refusal
                                && ABOUT_THE_USER.contains(refusal.reason())
                        ? spendProof(request)
                                .thenCompose(done -> redeemer.redeem(presented, List.of(), grace, request.request()))
                                .thenCompose(decided -> failedFuture(failure))
                        : failedFuture(failure));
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
        MintedToken accessToken = accessToken(issuance, access);
        return new TokenResponse(
                accessToken,
                refreshToken,
                membersOf(
                        issuance,
                        idTokens.idTokenFor(accessToken, issuance, nonce)
                                .map(idToken -> Map.<String, Object>of("id_token", idToken))
                                .orElse(Map.of())));
    }

    // RFC 9396 7: the answer says which details the token has.
    private static Map<String, Object> membersOf(Issuance issuance, Map<String, Object> others) {
        Object details = issuance.added().access().get(AuthorizationDetails.NAME);
        if (details == null) {
            return others;
        }
        Map<String, Object> members = new LinkedHashMap<>(others);
        members.put(AuthorizationDetails.NAME, details);
        return members;
    }

    public MintedToken accessToken(Issuance issuance, Access access) {
        return finish(minter.accessToken(issuance, access), issuance);
    }

    /** Wraps it if need be. Refuses one that is too large, and not as {@code invalid_grant}, with which a client would throw a good refresh token away. */
    private MintedToken finish(MintedToken bare, Issuance issuance) {
        MintedToken minted = macaroons.wrap(bare, issuance);
        if (minted.isTooLarge()) {
            Map<String, Object> claims = issuance.added().access();
            String largest = claims.keySet().stream()
                    .max(Comparator.comparingInt(
                            name -> String.valueOf(claims.get(name)).length()))
                    .orElse("none");
            throw ErrorCode.INVALID_REQUEST
                    .because("claims_too_large", "The access token would exceed the limit on its size.")
                    .withDetail("The token of " + Subject.of(issuance.grant()).name() + " at the client "
                            + issuance.client().id() + " would have "
                            + minted.text().length() + " bytes, and " + minted.contentBytes()
                            + " of content. Its largest added claim is " + largest + ".");
        }
        return minted;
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
            throw invalidGrant(GrantRequest.reasonForKeyOf(presented.token()));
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
