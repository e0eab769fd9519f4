package dev.jeton.gateway.oauth.code;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.grant.TokenResponse;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.query.Deadline;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** RFC 6749 4.1.3. A replayed code ends its grant, as a reused refresh token does. */
public final class CodeGrant implements GrantHandler {
    private final TokenResolver resolver;
    private final Sealer sealer;
    private final Issuer issuer;
    private final GrantSearch grants;

    public CodeGrant(TokenResolver resolver, Sealer sealer, Issuer issuer, GrantSearch grants) {
        this.grants = grants;
        this.resolver = resolver;
        this.sealer = sealer;
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(GrantRequest request) {
        return resolver.resolve(request.form().required("code"), request.request())
                .thenCompose(presented -> {
                    PresentedToken code = Issuer.redeemable(presented, TokenKind.AUTHORIZATION_CODE, request);
                    AuthorizationRequest asked = sealer.openFromStore(
                                    Sealer.Purpose.CODE,
                                    request.realm(),
                                    code.token().getSealed())
                            .getAuthorization();
                    checkRedirectUri(asked, request.form().orEmpty("redirect_uri"));
                    checkVerifier(asked.getCodeChallenge(), request.form().orEmpty("code_verifier"));
                    Optional<String> nonce = Optional.of(asked.getNonce()).filter(given -> !given.isEmpty());
                    return checkNotLoggedOut(code, request)
                            .thenCompose(checked -> issuer.redeemCode(request, code, nonce));
                });
    }

    // The app has had its logout token already, so nothing would ever end the session that this code would begin. A
    // spent code goes on, since its reuse must end the grant.
    private CompletableFuture<Void> checkNotLoggedOut(PresentedToken code, GrantRequest request) {
        ByteString login = code.grant().getLoginId();
        if (request.client().browser().backchannelLogoutUri().isEmpty()
                || !code.isActive()
                || !GrantId.isValid(login)) {
            return completedFuture(null);
        }
        Deadline deadline = request.request().deadline();
        return grants.withHistory(new GrantId(login), 1, GrantSearch.ANY_TIME, deadline)
                .thenCompose(found -> found.filter(GrantSearch::isEnded).isPresent()
                        ? isCarriedOn(code.grant(), deadline)
                        : completedFuture(true))
                .thenAccept(signedIn -> {
                    if (!signedIn) {
                        throw Issuer.invalidGrant("logged_out");
                    }
                });
    }

    /** Whether a live login has replaced the one under which this grant was given. */
    private CompletableFuture<Boolean> isCarriedOn(Grant grant, Deadline deadline) {
        return grants.find(
                        GrantSearch.ofUser(grant.getRealm(), grant.getUser()),
                        GrantSearch.ANY_TIME,
                        found -> !GrantSearch.isEnded(found)
                                && found.getEntry()
                                        .getGrant()
                                        .getReplacedLoginsList()
                                        .contains(grant.getLoginId()),
                        deadline)
                .thenApply(logins -> !logins.isEmpty());
    }

    private static void checkRedirectUri(AuthorizationRequest asked, String given) {
        if ((asked.getRedirectUriGiven() || !given.isEmpty())
                && !RedirectUris.areEqual(given, asked.getRedirectUri())) {
            throw Issuer.invalidGrant("redirect_uri_differs");
        }
    }

    // RFC 7636 4.6. And RFC 9700 4.8.2: a verifier without a challenge means that the challenge was stripped.
    private static void checkVerifier(String challenge, String verifier) {
        boolean proven = challenge.isEmpty()
                ? verifier.isEmpty()
                : verifier.matches("[\\w.~-]{43,128}")
                        && Base64Url.encode(FastHash.sha256(verifier)).equals(challenge);
        if (!proven) {
            throw Issuer.invalidGrant("code_verifier");
        }
    }
}
