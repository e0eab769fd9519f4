package dev.jeton.sidecar;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.jeton.http.CertificateHeader;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Handler;
import dev.jeton.http.Health;
import dev.jeton.http.Limits;
import dev.jeton.http.MethodTable;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Response;
import dev.jeton.http.Router;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.verifier.Challenge;
import dev.jeton.verifier.ResourceMetadata;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import dev.jeton.verifier.Verification.Invalid;
import dev.jeton.verifier.Verification.Unknown;
import dev.jeton.verifier.Verification.Valid;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code /introspect} for programs, {@code /auth} for proxies, and the API's metadata for clients. */
final class SidecarRoutes implements Router {
    private static final Logger LOG = LoggerFactory.getLogger(SidecarRoutes.class);
    private static final String AUTH = "/auth";
    private static final String ALLOW_ORIGIN = "Access-Control-Allow-Origin";

    private final TokenVerifier verifier;
    private final Executor checks;
    private final Map<String, MethodTable<Handler>> byPath = new HashMap<>();
    private final GuardedApi api;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** Checks run on {@code checks}, since one may have to call Jeton. */
    SidecarRoutes(TokenVerifier verifier, Executor checks, GuardedApi api) {
        this.verifier = verifier;
        this.api = api;
        this.checks = checks;
        Health.handlers(deadline -> completedFuture(verifier.isReady()))
                .forEach((path, handler) -> byPath.put(path, new MethodTable<Handler>().add("GET", handler)));
        byPath.put("/introspect", new MethodTable<Handler>().add("POST", this::introspect));
        api.metadata().ifPresent(this::publish);
    }

    // Any page may read it, since a client in a browser needs it before it has anything else.
    private void publish(ResourceMetadata metadata) {
        Handler document =
                (request, nowMs, deadline) -> completedFuture(Response.text(200, "application/json", metadata.json())
                        .cacheableFor(Duration.ofMinutes(5))
                        .header(ALLOW_ORIGIN, "*"));
        Handler preflight = (request, nowMs, deadline) -> completedFuture(
                Response.noContent().header(ALLOW_ORIGIN, "*").header("Access-Control-Allow-Headers", "*"));
        byPath.put(
                metadata.url().getRawPath(),
                new MethodTable<Handler>().add("GET", document).add("OPTIONS", preflight));
    }

    // By the path as it was sent, or /auth/../health/live would be answered 200, which a proxy takes for a valid token.
    @Override
    public Match match(RawRequest request) {
        MethodTable<Handler> handlers = byPath.get(request.path());
        // Envoy keeps the original method, and appends the original path.
        return handlers == null
                ? new Plain("other", (asked, nowMs, deadline) -> auth(asked, deadline))
                : new Plain(
                        request.path(),
                        (asked, nowMs, deadline) ->
                                handlers.require(asked.method()).handle(asked, nowMs, deadline));
    }

    private CompletableFuture<Response> introspect(RawRequest request, long nowMs, Deadline deadline) {
        String token = request.form().required("token");
        Limits.checkToken(token);
        return check(() -> verifier.describe(token.strip()), deadline).thenApply(found -> {
            if (!(found instanceof Valid valid)) {
                return Response.json(Map.of("active", false));
            }
            Map<String, Object> answer = new LinkedHashMap<>(Map.of("active", true));
            answer.putAll(valid.claims());
            answer.put("scope", String.join(" ", valid.scopes()));
            Stream.of("user_id", "username")
                    .forEach(name -> answer.put(name, valid.user().orElse(valid.clientId())));
            if (answer.get("exp") instanceof Number end) {
                answer.put("expires_in", end.longValue() - MILLISECONDS.toSeconds(nowMs));
            }
            return Response.json(answer);
        });
    }

    private CompletableFuture<Response> auth(RawRequest request, Deadline deadline) {
        if (!request.path().equals(AUTH) && !request.path().startsWith(AUTH + "/")) {
            throw ErrorCode.NOT_FOUND.because(
                    "unknown_route",
                    "The sidecar has /auth, /introspect and /health"
                            + api.metadata()
                                    .map(metadata -> ", and " + metadata.url().getRawPath())
                                    .orElse("") + ".");
        }
        // 401 whatever is wrong with it, since nginx turns a 400 into a 500.
        if (request.headers("Authorization").size() != 1
                || request.authorization("DPoP")
                        .or(() -> request.authorization("Bearer"))
                        .isEmpty()) {
            throw ErrorCode.INVALID_TOKEN
                    .because("no_token", "The request has no access token.")
                    .withHeader("WWW-Authenticate", api.challenge(Challenge.MISSING_TOKEN, "Bearer"));
        }
        Optional<String> bound = request.authorization("DPoP");
        String scheme = bound.isPresent() ? "DPoP" : "Bearer";
        Supplier<Verification> verification = () -> bound.map(token -> withProof(token, request))
                .orElseGet(() -> asBearer(request.authorization("Bearer").orElseThrow(), request));
        return check(verification, deadline).thenApply(found -> {
            if (found instanceof Invalid invalid) {
                throw ErrorCode.INVALID_TOKEN
                        .because(invalid.reason().name().toLowerCase(Locale.ROOT), "The access token is not valid.")
                        .withHeader("WWW-Authenticate", api.challenge(Challenge.INVALID_TOKEN, scheme));
            }
            Valid valid = (Valid) found;
            if (!valid.scopes().containsAll(api.scopes())) {
                throw ErrorCode.INSUFFICIENT_SCOPE
                        .because(
                                "scope_missing",
                                "The access token needs the scopes " + String.join(" ", api.scopes()) + ".")
                        .withHeader("WWW-Authenticate", api.challenge(Challenge.INSUFFICIENT_SCOPE, scheme));
            }
            if (!api.authentication().isMetBy(valid)) {
                throw ErrorCode.INSUFFICIENT_USER_AUTHENTICATION
                        .because("sign_in_too_weak", "The user must sign in again, more strongly or more recently.")
                        .withHeader("WWW-Authenticate", api.stepUpChallenge(scheme));
            }
            return api.headers().answerFor(valid);
        });
    }

    private Verification asBearer(String token, RawRequest request) {
        return api.certificateHeader()
                .flatMap(name -> CertificateHeader.read(request, name).stream().findFirst())
                .map(certificate -> verifier.verify(token, certificate))
                .orElseGet(() -> verifier.verify(token));
    }

    private Verification withProof(String token, RawRequest request) {
        if (api.publicUrl() == null && !warned.getAndSet(true)) {
            LOG.warn(
                    "DPoP proofs are checked against the host in the proxy's headers. Give --public-url, so that no caller can choose it.");
        }
        List<String> proofs = request.headers("DPoP");
        return OriginalRequest.of(request, request.path().substring(AUTH.length()), api.publicUrl())
                .filter(original -> proofs.size() == 1)
                .map(original -> verifier.verify(token, proofs.get(0), original.method(), original.url()))
                .orElseGet(() -> new Invalid(Verification.Reason.PROOF));
    }

    /** Completes with a valid or an invalid token. Unknown is a 503. */
    private CompletableFuture<Verification> check(Supplier<Verification> verification, Deadline deadline) {
        CompletableFuture<Verification> found = new CompletableFuture<>();
        // One that has waited out its deadline in the queue is not begun.
        var unused = found.completeAsync(verification, checks);
        return found.completeOnTimeout(
                        new Unknown("Jeton did not answer in time"),
                        deadline.leftAt(System.nanoTime()).toNanos(),
                        NANOSECONDS)
                .thenApply(outcome -> {
                    if (outcome instanceof Unknown unknown) {
                        throw new UnavailableException(unknown.why());
                    }
                    return outcome;
                });
    }
}
