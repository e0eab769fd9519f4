package dev.jeton.gateway.token;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Limits;
import dev.jeton.gateway.http.Request;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.TokenService;
import java.text.ParseException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Finds out what a presented token is. It goes by the token's own form, and asks the stores every time. */
public final class TokenResolver {
    private final References references;
    private final JwtReader jwts;
    private final TokenService service;

    public TokenResolver(References references, JwtReader jwts, TokenService service) {
        this.references = references;
        this.jwts = jwts;
        this.service = service;
    }

    /** The token may be of any realm and kind: the caller checks that it is the one wanted. */
    public CompletableFuture<Presented> resolve(String presented, Request request) {
        if (presented.length() > Limits.TOKEN_BYTES) {
            throw ErrorCode.INVALID_REQUEST.because("token_too_large", "The token exceeds the limit of 16 KiB.");
        }
        String text = presented.strip();
        Optional<Route> route = References.routeOf(text);
        if (route.isPresent()) {
            Lookup lookup = Lookup.newBuilder()
                    .setTimeMs(request.nowMs())
                    .setTokenId(references.idOf(text).bytes())
                    .build();
            return service.lookUp(route.get(), lookup, request.deadline())
                    .thenApply(found -> new Presented(found.getStatus(), found.getGrant(), found.getToken(), null));
        }
        return jwts.read(text, request.deadline())
                .thenCompose(
                        verified -> check(verified.map(TokenResolver::describe).orElse(Presented.UNKNOWN), request));
    }

    private static Presented describe(JwtReader.Verified jwt) {
        TokenKind kind = switch (jwt.key().purpose()) {
            case ACCESS_SIGNING -> TokenKind.ACCESS_TOKEN;
            case REFRESH_SIGNING -> TokenKind.REFRESH_TOKEN;
            default -> null;
        };
        try {
            return kind == null
                    ? Presented.UNKNOWN
                    : new Presented(
                            Status.OK,
                            Claims.readGrant(jwt.key().realm(), jwt.claims()),
                            Claims.readToken(kind, jwt.claims()),
                            jwt.claims());
        } catch (ParseException notAToken) {
            return Presented.UNKNOWN;
        }
    }

    private CompletableFuture<Presented> check(Presented jwt, Request request) {
        if (!jwt.isActive()) {
            return completedFuture(jwt);
        }
        if (jwt.token().getExpiresAtMs() <= request.nowMs()) {
            return completedFuture(new Presented(Status.EXPIRED, jwt.grant(), jwt.token(), jwt.signedClaims()));
        }
        Lookup lookup = Lookup.newBuilder()
                .setTimeMs(request.nowMs())
                .setTokenId(jwt.token().getId())
                .setGrant(jwt.grant())
                .setKind(jwt.token().getKind())
                .build();
        return service.lookUp(jwt.route(), lookup, request.deadline())
                .thenApply(found -> new Presented(
                        found.getStatus(),
                        found.hasGrant() ? found.getGrant() : jwt.grant(),
                        found.hasToken() ? found.getToken() : jwt.token(),
                        jwt.signedClaims()));
    }
}
