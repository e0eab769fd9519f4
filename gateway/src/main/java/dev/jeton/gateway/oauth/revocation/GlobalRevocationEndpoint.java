package dev.jeton.gateway.oauth.revocation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.authentication.client.Assertions;
import dev.jeton.gateway.browser.upstream.UpstreamAssertions;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.RevocationPolicy;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.token.log.CutOffs;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Json;
import dev.jeton.http.Response;
import dev.jeton.verifier.internal.Uris;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** {@code global-token-revocation} (draft-parecki-oauth-global-token-revocation): ends all of a user's logins and tokens. */
public record GlobalRevocationEndpoint(
        BearerAuthenticator bearers,
        UpstreamAssertions upstreams,
        ReplayGuard replayGuard,
        NamedUsers users,
        CutOffs cutOffs)
        implements Endpoint {
    public static final String ROUTE = "global-token-revocation";

    /** Who asks, which users they may end, and what is left to do once that is done. */
    private record Caller(String actor, Predicate<String> mayEnd, Supplier<CompletableFuture<?>> finish) {}

    @Override
    public CompletableFuture<Response> handle(Request request) {
        return authenticate(request)
                .thenCompose(caller -> users.namedBy(request.http().json().get("sub_id"), request)
                        .thenCompose(named ->
                                end(named.stream().filter(caller.mayEnd()).toList(), caller, request)))
                .thenApply(done -> Response.noContent());
    }

    private CompletableFuture<?> end(List<String> named, Caller caller, Request request) {
        if (named.isEmpty()) {
            throw ErrorCode.NOT_FOUND.because(
                    "unknown_subject", "The realm knows no such user, and has no token of theirs.");
        }
        return CompletableFuture.allOf(named.stream()
                        .map(user ->
                                Principal.user(request.realm().name(), user).cutOff())
                        .map(cutOff -> cutOffs.cut(
                                cutOff, Initiator.administrator(caller.actor()).in(request), request.deadline()))
                        .toArray(CompletableFuture<?>[]::new))
                .thenCompose(cut -> caller.finish().get());
    }

    private CompletableFuture<Caller> authenticate(Request request) {
        Optional<ForeignJwt> jwt = ForeignJwt.parse(BearerAuthenticator.tokenInHeader(request));
        Optional<Upstream> provider = jwt.flatMap(signed -> request.realm().signIn().upstreams().stream()
                .filter(candidate -> candidate.globalRevocation()
                        && Uris.areEqual(candidate.issuer(), signed.text("iss"))
                        && candidate.clientId().equals(signed.text("sub")))
                .findFirst());
        return provider.isPresent()
                ? authenticate(provider.get(), jwt.orElseThrow(), request)
                : bearers.authenticateClient(List.of(RevocationPolicy.GLOBAL_SCOPE), request)
                        .thenApply(token -> new Caller(token.actor(), user -> true, () -> completedFuture(null)));
    }

    // A provider signs a JWT with the key of its ID tokens. The audience is what keeps one of those from passing.
    private CompletableFuture<Caller> authenticate(Upstream provider, ForeignJwt jwt, Request request) {
        boolean forHere = jwt.claims().getAudience().stream()
                .anyMatch(audience ->
                        Uris.areEqual(String.valueOf(audience), request.realm().url(ROUTE)));
        if (!forHere || jwt.text("jti").isEmpty() || !Assertions.isShortLivedAndCurrent(jwt, request.nowMs())) {
            throw BearerAuthenticator.invalid("provider_jwt", request);
        }
        // The JWT does not say whom it is about. So it is tied to one user, and can be sent again for them until that
        // has succeeded.
        ByteString about =
                ByteString.copyFrom(FastHash.sha256(Json.text(request.http().json())));
        List<String> begun = List.of(ROUTE, provider.id(), jwt.text("jti"));
        List<String> done = List.of(ROUTE + " done", provider.id(), jwt.text("jti"));
        long endMs = jwt.timeMs("exp") + ForeignJwt.SKEW_MS;
        return upstreams
                .isSignedBy(provider, jwt)
                .thenCompose(signed -> signed
                        ? replayGuard
                                .spend(begun, about, endMs, request)
                                .thenCombine(replayGuard.isSpent(done, request), (same, over) -> same && !over)
                        : completedFuture(false))
                .thenApply(accepted -> {
                    if (!accepted) {
                        throw BearerAuthenticator.invalid("provider_jwt", request);
                    }
                    return new Caller(
                            provider.asActor(),
                            user -> user.startsWith(provider.userPrefix()),
                            () -> replayGuard.spend(done, endMs, request));
                });
    }
}
