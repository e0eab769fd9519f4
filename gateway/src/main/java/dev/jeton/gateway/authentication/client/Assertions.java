package dev.jeton.gateway.authentication.client;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.http.Refusal;
import dev.jeton.verifier.internal.Uris;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;

/** Checks the JWTs of RFC 7523 3, with which a client proves who it is, or an issuer vouches for a user. */
public final class Assertions {
    // Each is remembered until it expires.
    private static final long LONGEST_LIFE_MS = Duration.ofHours(24).toMillis();

    private final Fetcher fetcher;
    private final ReplayGuard replayGuard;

    public Assertions(Fetcher fetcher, ReplayGuard replayGuard) {
        this.fetcher = fetcher;
        this.replayGuard = replayGuard;
    }

    /**
     * Checks the signature, audience and times, and then spends the assertion.
     *
     * @param refusal makes the error from its reason
     */
    public CompletableFuture<Void> spend(
            ForeignJwt assertion, PublicKeys keys, Request request, Function<String, Refusal> refusal) {
        return isSigned(assertion, keys)
                .thenCompose(signed -> {
                    Optional<String> flaw = signed ? flawIn(assertion, request) : Optional.of("assertion_signature");
                    if (flaw.isPresent()) {
                        throw refusal.apply(flaw.get());
                    }
                    List<String> name = List.of("assertion", assertion.text("iss"), assertion.text("jti"));
                    return replayGuard.spend(name, assertion.timeMs("exp") + ForeignJwt.SKEW_MS, request);
                })
                .thenAccept(first -> {
                    if (!first) {
                        throw refusal.apply("assertion_replayed");
                    }
                });
    }

    public CompletableFuture<Boolean> isSigned(ForeignJwt assertion, PublicKeys keys) {
        return assertion.isSignedByOneOf(keys, fetcher);
    }

    public static boolean isShortLivedAndCurrent(ForeignJwt assertion, long nowMs) {
        return assertion.isCurrentAt(nowMs) && assertion.timeMs("exp") <= nowMs + LONGEST_LIFE_MS;
    }

    // Every audience must be this realm, or the others could replay it here. Older libraries name an endpoint.
    static boolean isForJetonAlone(ForeignJwt assertion, Request request) {
        List<String> ours = Stream.concat(
                        Stream.of(request.realm().issuer(), request.realm().url(Realm.TOKEN_ROUTE)),
                        request.urls().stream())
                .toList();
        List<String> audiences = assertion.claims().getAudience();
        return !audiences.isEmpty()
                && audiences.stream()
                        .allMatch(audience ->
                                audience != null && ours.stream().anyMatch(own -> Uris.areEqual(own, audience)));
    }

    private static Optional<String> flawIn(ForeignJwt assertion, Request request) {
        // RFC 9101 10.8: a request object passes through the browser, and must not serve as a credential.
        if (assertion.claims().getClaim("response_type") != null) {
            return Optional.of("assertion_malformed");
        }
        if (!isForJetonAlone(assertion, request)) {
            return Optional.of("assertion_audience");
        }
        if (!isShortLivedAndCurrent(assertion, request.nowMs())) {
            return Optional.of("assertion_time");
        }
        return assertion.text("jti").isEmpty() ? Optional.of("assertion_without_jti") : Optional.empty();
    }
}
