package dev.jeton.gateway.token;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.JwtReader;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.SealedClaims;
import dev.jeton.gateway.token.macaroon.Macaroons;
import dev.jeton.gateway.token.region.Regions;
import dev.jeton.http.Limits;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.verifier.internal.TokenShapes;
import java.text.ParseException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/** Finds out what a presented token is. It goes by the token's own form, and asks the stores every time. */
public final class TokenResolver {
    private final References references;
    private final SealedClaims sealedClaims;
    private final Macaroons macaroons;
    private final JwtReader jwts;
    private final Regions regions;
    private final RecentJwts recent;

    public TokenResolver(References references, JwtReader jwts, RecentJwts recent, Regions regions) {
        this.recent = recent;
        this.references = references;
        this.sealedClaims = new SealedClaims(references);
        this.macaroons = new Macaroons(references);
        this.jwts = jwts;
        this.regions = regions;
    }

    /**
     * Says what a text is, and whether it is active. The token may be of any realm and kind, so the caller checks both.
     */
    public CompletableFuture<PresentedToken> resolve(String presented, Request request) {
        return resolve(presented, request, Regions.LookupScope.HOME_REGION_WITHIN_LAG_BOUND);
    }

    public CompletableFuture<PresentedToken> resolve(String presented, Request request, Regions.LookupScope scope) {
        return resolve(
                presented,
                request,
                scope,
                (macaroon, whole) -> macaroon.caveats().applyTo(whole, macaroon.realm(), request.nowMs()));
    }

    /** For a revocation, which ends a macaroon's whole token for all of its life, whatever the caveats say. */
    public CompletableFuture<PresentedToken> resolveToRevoke(String presented, Request request) {
        return resolve(presented, request, Regions.LookupScope.HOME_REGION_AT_ANY_LAG, (macaroon, whole) -> whole);
    }

    private CompletableFuture<PresentedToken> resolve(
            String presented,
            Request request,
            Regions.LookupScope scope,
            BiFunction<Macaroons.Unwrapped, PresentedToken, PresentedToken> narrowing) {
        Limits.checkToken(presented);
        String text = presented.strip();
        if (!TokenShapes.isMacaroon(text)) {
            return resolveBare(text, request, scope);
        }
        return macaroons
                .unwrap(text, request.settings())
                .map(macaroon -> resolveBare(macaroon.token(), request, scope)
                        .thenApply(whole -> narrowing.apply(macaroon, whole)))
                .orElse(completedFuture(PresentedToken.UNKNOWN));
    }

    private CompletableFuture<PresentedToken> resolveBare(String text, Request request, Regions.LookupScope scope) {
        Optional<Route> route = References.routeOf(text);
        if (route.isPresent()) {
            return find(route.get(), references.idOf(text), request, scope);
        }
        return recent.get(
                        text,
                        () -> jwts.read(text, request)
                                .thenApply(verified ->
                                        verified.map(TokenResolver::describe).orElse(PresentedToken.UNKNOWN)))
                .thenCompose(jwt -> check(jwt, request, scope));
    }

    /** Looks a stored token up by its id. */
    public CompletableFuture<PresentedToken> find(Route route, TokenId id, Request request) {
        return find(route, id, request, Regions.LookupScope.THIS_REGION);
    }

    private CompletableFuture<PresentedToken> find(
            Route route, TokenId id, Request request, Regions.LookupScope scope) {
        Lookup lookup = Lookup.newBuilder()
                .setTimeMs(request.nowMs())
                .setTokenId(id.bytes())
                .build();
        return regions.lookUp(route, lookup, request, scope)
                .thenCompose(found -> statusOf(found, found.getGrant(), request)
                        .thenApply(status -> new PresentedToken(
                                status,
                                found.getGrant(),
                                found.getToken(),
                                null,
                                sealedClaims.of(found.getToken()),
                                false)));
    }

    /** An active access token's grant, with the sealed profile and terms that no JWT carries. */
    public CompletableFuture<Grant> wholeGrantOf(PresentedToken active, Request request) {
        return findWholeGrant(active, request)
                .thenApply(found ->
                        found.orElseThrow(() -> new UnavailableException("the token's grant is not known here yet")));
    }

    /** The same for an ID token, which can outlive its grant's entry. */
    public CompletableFuture<Optional<Grant>> findWholeGrant(PresentedToken active, Request request) {
        String user = active.grant().getUser();
        // Beside a directory, the name may have been one of its users' when the token was issued.
        boolean isOfFile = request.realm().users().containsKey(user)
                && request.realm().signIn().directory() == null;
        boolean mayHaveTerms = request.realm()
                .knownClient(active.grant().getClientId())
                .filter(client -> client.oidc().claimsParameter())
                .isPresent();
        if (active.signedClaims() == null || user.isEmpty() || (isOfFile && !mayHaveTerms)) {
            return completedFuture(Optional.of(active.grant()));
        }
        Lookup lookup = lookupOf(active.grant(), active.token().getId(), TokenKind.ACCESS_TOKEN, request)
                .setWholeGrant(true)
                .build();
        return regions.lookUp(active.route(), lookup, request, Regions.LookupScope.THIS_REGION)
                .thenApply(found -> Optional.of(found.getGrant()).filter(grant -> found.hasGrant()));
    }

    /** Whether an ID token's grant stands, and if not, why. */
    public CompletableFuture<Status> statusOfIdToken(Grant grant, TokenId token, long expiresAtMs, Request request) {
        Lookup lookup = lookupOf(grant, token.bytes(), TokenKind.ACCESS_TOKEN, request)
                .setExpiresAtMs(expiresAtMs)
                .setIdToken(true)
                .build();
        return regions.lookUp(
                        GrantId.of(grant).route(), lookup, request, Regions.LookupScope.HOME_REGION_WITHIN_LAG_BOUND)
                .thenCompose(found -> statusOf(found, grant, request));
    }

    // Adds suspensions and disabled clients to the stores' verdict. The stores know nothing of them, which is why they
    // can be undone.
    private static CompletableFuture<Status> statusOf(Finding found, Grant grant, Request request) {
        Status stored = found.getStatus();
        boolean usable = stored == Status.OK || stored == Status.SPENT;
        if (usable && request.settings().suspends(grant)) {
            return completedFuture(Status.SUSPENDED);
        }
        Realm realm = request.settings().realms().get(grant.getRealm());
        String client = grant.getClientId();
        if (!usable || realm == null || client.isEmpty() || realm.fileClients().containsKey(client)) {
            return completedFuture(stored);
        }
        return realm.runtimeClients()
                .standingOf(realm, client, request.deadline())
                .thenApply(standing -> switch (standing) {
                    case GOOD -> stored;
                    case DISABLED -> Status.SUSPENDED;
                    // Its cut-off is on the way.
                    case DELETED -> Status.CUT_OFF;
                });
    }

    private static Lookup.Builder lookupOf(Grant grant, ByteString token, TokenKind kind, Request request) {
        return Lookup.newBuilder()
                .setTimeMs(request.nowMs())
                .setTokenId(token)
                .setGrant(grant)
                .setKind(kind);
    }

    private static PresentedToken describe(JwtReader.Verified jwt) {
        TokenKind kind = switch (jwt.key().purpose()) {
            case ACCESS_SIGNING -> TokenKind.ACCESS_TOKEN;
            case REFRESH_SIGNING -> TokenKind.REFRESH_TOKEN;
            default -> null;
        };
        try {
            return kind == null
                    ? PresentedToken.UNKNOWN
                    : new PresentedToken(
                            Status.OK,
                            Claims.readGrant(jwt.key().realm(), jwt.claims()),
                            Claims.readToken(kind, jwt.claims()),
                            jwt.claims());
        } catch (ParseException notAToken) {
            return PresentedToken.UNKNOWN;
        }
    }

    private CompletableFuture<PresentedToken> check(PresentedToken jwt, Request request, Regions.LookupScope scope) {
        if (!jwt.isActive()) {
            return completedFuture(jwt);
        }
        if (jwt.token().getExpiresAtMs() <= request.nowMs()) {
            return completedFuture(new PresentedToken(Status.EXPIRED, jwt.grant(), jwt.token(), jwt.signedClaims()));
        }
        Lookup lookup = lookupOf(jwt.grant(), jwt.token().getId(), jwt.token().getKind(), request)
                .setExpiresAtMs(jwt.token().getExpiresAtMs())
                .build();
        // A refresh token does not say which region issued it, and its grant may have begun in another.
        Route route = jwt.is(TokenKind.REFRESH_TOKEN) ? jwt.route().withHint(Route.ANY_REGION) : jwt.route();
        return regions.lookUp(route, lookup, request, scope)
                .thenCompose(found -> statusOf(found, jwt.grant(), request)
                        .thenApply(status -> new PresentedToken(
                                status,
                                found.hasGrant() ? found.getGrant() : jwt.grant(),
                                found.hasToken() ? found.getToken() : jwt.token(),
                                jwt.signedClaims())));
    }
}
