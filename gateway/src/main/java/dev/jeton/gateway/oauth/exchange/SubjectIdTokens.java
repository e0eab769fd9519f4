package dev.jeton.gateway.oauth.exchange;

import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.Status;
import java.util.concurrent.CompletableFuture;

/** Lets an ID token stand in for an access token as the subject of an exchange. */
record SubjectIdTokens(IdTokens idTokens, TokenResolver resolver) {
    /** An ID token has no scopes, so it counts as having those that the configuration names. */
    CompletableFuture<PresentedToken> resolve(String text, GrantRequest request) {
        return idTokens.read(text, request.request()).thenCompose(read -> {
            if (read.isEmpty() || read.get().expiresAtMs() <= request.request().nowMs()) {
                throw invalid(read.isEmpty() ? "unknown" : "expired");
            }
            IdTokens.IdToken found = read.get();

            Token token = Token.newBuilder()
                    .setId(found.id().bytes())
                    .setExpiresAtMs(found.expiresAtMs())
                    .addAllActors(Claims.actorsIn(found.claims().getClaim("act")))
                    .addAllScopes(request.client().delegation().exchange().idTokenScopes())
                    .build();
            long authTimeMs =
                    found.claims().getClaim("auth_time") instanceof Number seconds ? seconds.longValue() * 1000 : 0;
            PresentedToken presented = new PresentedToken(
                    Status.OK,
                    found.grant().toBuilder().setAuthTimeMs(authTimeMs).build(),
                    token,
                    found.claims());
            return resolver.statusOfIdToken(found.grant(), found.id(), found.expiresAtMs(), request.request())
                    .thenApply(status -> {
                        if (status != Status.OK) {
                            throw invalid(PresentedToken.reasonOf(status));
                        }
                        return presented;
                    });
        });
    }

    /** With the user's sealed profile, which lasts only as long as one of the grant's other tokens. */
    CompletableFuture<Grant> grantOf(PresentedToken idToken, GrantRequest request) {
        return resolver.findWholeGrant(idToken, request.request())
                .thenApply(found -> found.orElseThrow(() -> invalid("id_token_grant_gone")));
    }

    private static Refusal invalid(String reason) {
        return ErrorCode.INVALID_REQUEST.because(reason, "The subject_token is not valid.");
    }
}
