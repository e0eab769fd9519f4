package dev.jeton.gateway.authentication.bearer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Binding;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.format.Subject;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.TokenKind;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Authenticates a request by its access token: a bearer token (RFC 6750), or a bound one with its proof. */
public final class BearerAuthenticator {
    private final TokenResolver tokens;
    private final ReplayGuard replayGuard;

    public BearerAuthenticator(TokenResolver tokens, ReplayGuard replayGuard) {
        this.tokens = tokens;
        this.replayGuard = replayGuard;
    }

    /** The token in {@code Authorization}, or as {@code access_token} among the parameters. */
    public static String tokenOf(Request request, Parameters parameters) {
        Optional<String> inHeader =
                request.http().authorization("Bearer").or(() -> request.http().authorization("DPoP"));
        Optional<String> inParameters = parameters.optional("access_token");
        if (inHeader.isPresent() && inParameters.isPresent()) {
            throw ErrorCode.INVALID_REQUEST.because("two_tokens", "Send the access token in one place only.");
        }
        // RFC 6750 3.1: the challenge to a request without credentials names no error.
        return inHeader.or(() -> inParameters)
                .orElseThrow(() -> ErrorCode.INVALID_TOKEN
                        .because("no_token", "The request has no access token.")
                        .withHeader("WWW-Authenticate", "Bearer"));
    }

    /** The token in {@code Authorization} alone, since a URL ends up in logs. */
    public static String tokenInHeader(Request request) {
        return tokenOf(request, Parameters.parse("", UTF_8));
    }

    /**
     * Completes only with a token that gives a power over Jeton itself. Its client must still have the scope, so that
     * taking that away does not wait for tokens to expire.
     */
    public CompletableFuture<PresentedToken> authenticateForJeton(
            String scope, Request request, Collection<String> realms) {
        return authenticate(tokenInHeader(request), request, realms).thenApply(token -> {
            requirePower(token, scope, request);
            return token;
        });
    }

    private static void requirePower(PresentedToken token, String scope, Request request) {
        requireScope(token, scope);
        Realm home = request.settings().realms().get(token.grant().getRealm());
        String client = token.grant().getClientId();
        if (home == null
                || home.knownClient(client)
                        .filter(known -> known.scopes().contains(scope))
                        .isEmpty()) {
            throw ErrorCode.FORBIDDEN.because(
                    "scope_withdrawn", "The token's client no longer has the scope " + scope + ".");
        }
        String publicUrl = request.settings().publicUrl().toString();
        List<String> ownNames = List.of(client, home.issuer(), home.baseUrl(), publicUrl, publicUrl + "/admin/v1");
        if (Access.of(token.token()).audience().excludes(ownNames)) {
            // It is meant for other APIs, which could otherwise use that power.
            throw invalid("other_audience", request);
        }
    }

    /** Like {@link #authenticateForJeton}, for a power that only a client of the request's realm can have, in its own name. */
    public CompletableFuture<PresentedToken> authenticateClient(List<String> anyOfScopes, Request request) {
        Set<String> realms = Set.of(request.realm().name());
        return authenticate(tokenInHeader(request), request, realms).thenApply(token -> {
            String scope = anyOfScopes.stream()
                    .filter(token.token().getScopesList()::contains)
                    .findFirst()
                    .orElse(anyOfScopes.get(0));
            requirePower(token, scope, request);
            if (Subject.of(token.grant()).isUser()) {
                throw ErrorCode.FORBIDDEN.because(
                        "not_a_clients_token", "This takes a client's own token, from the client credentials grant.");
            }
            return token;
        });
    }

    /** Completes only with an active access token of the request's realm. */
    public CompletableFuture<PresentedToken> authenticate(String token, Request request) {
        return authenticate(token, request, Set.of(request.realm().name()));
    }

    private CompletableFuture<PresentedToken> authenticate(String token, Request request, Collection<String> realms) {
        return tokens.resolve(token, request).thenCompose(presented -> {
            if (!presented.isActive()) {
                throw invalid(presented.reason(), request);
            }
            if (!realms.contains(presented.grant().getRealm())) {
                throw invalid("other_realm", request);
            }
            if (!presented.is(TokenKind.ACCESS_TOKEN)) {
                throw invalid("wrong_kind", request);
            }
            return checkBinding(token, Binding.of(presented.token()), request).thenApply(bound -> presented);
        });
    }

    /** The client of a token of the request's realm, whose settings say what its holder may be told. */
    public static CompletableFuture<Client> clientOf(PresentedToken presented, Request request) {
        String id = presented.grant().getClientId();
        return request.realm()
                .knownClient(id)
                .map(known -> completedFuture(Optional.of(known)))
                .orElseGet(() -> request.realm().findClient(id, request.deadline()))
                .thenApply(found -> found.orElseThrow(() -> invalid("unknown_client", request)));
    }

    public static void requireScope(PresentedToken presented, String scope) {
        if (!presented.token().getScopesList().contains(scope)) {
            throw ErrorCode.INSUFFICIENT_SCOPE
                    .because("scope_missing", "The access token lacks the scope " + scope + ".")
                    .withHeader(
                            "WWW-Authenticate",
                            Claims.typeOf(presented.token()) + " error=\"insufficient_scope\", scope=\"" + scope
                                    + "\"");
        }
    }

    private CompletableFuture<Void> checkBinding(String token, Binding binding, Request request) {
        // RFC 9449 7.2: a bound token must not pass as a bearer token.
        if (usesDpop(request) != (binding instanceof Binding.DpopKey)) {
            throw invalid("wrong_scheme", request);
        }
        // RFC 8705 3.
        if (binding instanceof Binding.TlsCertificate
                && !Binding.toCertificateOf(request).equals(Optional.of(binding))) {
            throw invalid("certificate_differs", request);
        }
        if (!(binding instanceof Binding.DpopKey key)) {
            return completedFuture(null);
        }
        return DpopProof.of(request, token)
                .filter(proof -> proof.key().equals(key.thumbprint()))
                .orElseThrow(() -> DpopProof.invalid(
                        "dpop_key", "is missing, or is signed with another key than the token's", true))
                .spend(replayGuard, request, true);
    }

    public static Refusal invalid(String reason, Request request) {
        return ErrorCode.INVALID_TOKEN
                .because(reason, "The access token is not valid.")
                .withHeader("WWW-Authenticate", (usesDpop(request) ? "DPoP" : "Bearer") + " error=\"invalid_token\"");
    }

    private static boolean usesDpop(Request request) {
        return request.http().authorization("DPoP").isPresent();
    }
}
