package dev.jeton.gateway.oauth.logout;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.browser.upstream.Aliases;
import dev.jeton.gateway.browser.upstream.UpstreamAssertions;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.token.delivery.LogoutTokens;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.internal.Holder;
import dev.jeton.verifier.internal.Uris;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** {@code backchannel-logout}: Jeton as the app that an upstream provider signs out (OpenID Connect Back-Channel Logout). */
public record UpstreamLogoutEndpoint(UpstreamAssertions upstreams, TokenLog tokenLog, ReplayGuard replayGuard)
        implements Endpoint {
    public static final String ROUTE = "backchannel-logout";

    /** How long after its {@code iat} a token counts at most. Providers from before the errata send no {@code exp}. */
    private static final long LONGEST_LIFE_MS = Duration.ofHours(1).toMillis();

    @Override
    public CompletableFuture<Response> handle(Request request) {
        ForeignJwt token = ForeignJwt.parse(request.http().form().required("logout_token"))
                .orElseThrow(() -> invalid("it is no JWT with an asymmetric signature"));
        Upstream upstream = request.realm().signIn().upstreams().stream()
                .filter(provider -> provider.backchannelLogout()
                        && Uris.areEqual(provider.issuer(), token.text("iss"))
                        && token.claims().getAudience().contains(provider.clientId()))
                .findFirst()
                .orElseThrow(() -> invalid("its iss and aud are not those of a provider with backchannelLogout"));
        checkClaims(token, request.nowMs());
        return upstreams.isSignedBy(upstream, token).thenCompose(signed -> {
            if (!signed) {
                throw invalid("its signature is not the provider's");
            }
            return endOnce(token, upstream, request).thenApply(done -> Response.text(200, "text/plain", ""));
        });
    }

    // Section 2.6.
    private static void checkClaims(ForeignJwt token, long nowMs) {
        if (!(token.claims().getClaim("events") instanceof Map<?, ?> events
                        && events.get(LogoutTokens.EVENT) instanceof Map)
                || token.claims().getClaim("nonce") != null) {
            throw invalid("it needs the logout event, and can have no nonce");
        }
        if ((token.text("sub").isEmpty() && token.text("sid").isEmpty())
                || token.text("jti").isEmpty()) {
            throw invalid("it needs a jti, and a sub or a sid");
        }
        if (token.timeMs("iat") > nowMs + ForeignJwt.SKEW_MS || endOf(token) < nowMs) {
            throw invalid("it has expired, or its iat is missing or in the future");
        }
    }

    private static long endOf(ForeignJwt token) {
        long latest = token.timeMs("iat") + LONGEST_LIFE_MS;
        return ForeignJwt.SKEW_MS + (token.timeMs("exp") == 0 ? latest : Math.min(latest, token.timeMs("exp")));
    }

    // A repeat must not end the sessions that have begun since. It is marked last, so that it can be retried after a
    // 503.
    private CompletableFuture<?> endOnce(ForeignJwt token, Upstream upstream, Request request) {
        List<String> name = List.of("logout", upstream.id(), token.text("jti"));
        return replayGuard
                .isSpent(name, request)
                .thenCompose(spent -> spent
                        ? completedFuture(false)
                        : end(token, upstream, request)
                                .thenCompose(ended -> replayGuard.spend(name, endOf(token), request)));
    }

    private CompletableFuture<Integer> end(ForeignJwt token, Upstream upstream, Request request) {
        Holder holder = token.text("sid").isEmpty()
                ? upstreams.aliases().holder(Aliases.Kind.SUB, token.text("sub"), upstream, request.realm())
                : upstreams.aliases().holder(Aliases.Kind.SID, token.text("sid"), upstream, request.realm());
        // Section 2.7: what was granted for use offline outlasts the session. So does a device's access.
        return tokenLog.revokeEach(
                holder,
                found -> !found.getEntry().getGrant().getForDevice()
                        && !GrantSearch.scopesOf(found).contains("offline_access"),
                new Initiator(Cause.LOGOUT, Optional.of(upstream.asActor())).in(request),
                request.nowMs(),
                request.deadline());
    }

    private static Refusal invalid(String why) {
        return ErrorCode.INVALID_REQUEST.because("logout_token", "The logout_token is not valid: " + why + ".");
    }
}
