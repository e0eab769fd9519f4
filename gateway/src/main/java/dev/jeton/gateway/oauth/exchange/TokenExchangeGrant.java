package dev.jeton.gateway.oauth.exchange;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.grant.RequestedAccess;
import dev.jeton.gateway.oauth.grant.RequestedResources;
import dev.jeton.gateway.oauth.grant.TokenResponse;
import dev.jeton.gateway.realm.Delegation;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.format.Binding;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.TokenKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** RFC 8693, for a user's access token or ID token. The new token has no more scope than that one, and expires no later. */
public final class TokenExchangeGrant implements GrantHandler {
    /** For confidential clients alone, so that a stolen token is not all that an exchange takes. */
    public static final GrantType TYPE = new GrantType(
            "urn:ietf:params:oauth:grant-type:token-exchange", "token_exchange", GrantType.Clients.CONFIDENTIAL);

    private static final String ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";
    private static final String ID_TOKEN = TokenResponse.ID_TOKEN_TYPE;
    private static final int MAX_ACTORS = 5;

    private final TokenResolver resolver;
    private final IdTokens idTokens;
    private final SubjectIdTokens subjectIdTokens;
    private final Issuer issuer;

    public TokenExchangeGrant(TokenResolver resolver, IdTokens idTokens, Issuer issuer) {
        this.idTokens = idTokens;
        this.subjectIdTokens = new SubjectIdTokens(idTokens, resolver);
        this.resolver = resolver;
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(GrantRequest request) {
        Delegation.Exchange policy = request.client().delegation().exchange();
        boolean toIdToken = isIdToken(
                "requested_token_type",
                request.form().optional("requested_token_type").orElse(ACCESS_TOKEN),
                policy);
        boolean fromIdToken = isIdToken("subject_token_type", request.form().required("subject_token_type"), policy);
        return actorOf(request, policy)
                .thenCompose(actor -> (fromIdToken
                                ? subjectIdTokens.resolve(request.form().required("subject_token"), request)
                                : resolve("subject", request))
                        .thenCompose(subject -> {
                            checkSubject(subject, actor, policy, request);
                            List<String> actors = Stream.concat(
                                            actor.stream(), subject.token().getActorsList().stream())
                                    .toList();
                            if (actors.size() > MAX_ACTORS) {
                                throw refused("too_many_actors", "A token can have at most " + MAX_ACTORS + " actors.");
                            }
                            Access access = new Access(
                                    RequestedAccess.scopesWithin(
                                            subject.token().getScopesList(),
                                            request.form().words("scope"),
                                            request),
                                    Audience.of(audiences(request, policy)));
                            Issuance.Terms terms = new Issuance.Terms(
                                    request.binding(), actors, subject.token().getExpiresAtMs());
                            return (fromIdToken
                                            ? subjectIdTokens.grantOf(subject, request)
                                            : resolver.wholeGrantOf(subject, request.request()))
                                    .thenApply(original -> grantLike(original, request))
                                    .thenCompose(grant -> toIdToken
                                            ? issueIdToken(request, grant, terms, access)
                                            : issuer.issueAccessOnly(
                                                    request,
                                                    grant,
                                                    access,
                                                    terms,
                                                    Map.of("issued_token_type", ACCESS_TOKEN)));
                        }));
    }

    private static boolean isIdToken(String parameter, String type, Delegation.Exchange policy) {
        if (!type.equals(ACCESS_TOKEN) && !(type.equals(ID_TOKEN) && policy.idTokens())) {
            throw refused(
                    "token_type",
                    "The " + parameter + " must be " + ACCESS_TOKEN + (policy.idTokens() ? " or " + ID_TOKEN : "")
                            + ".");
        }
        return type.equals(ID_TOKEN);
    }

    private static void checkSubject(
            PresentedToken subject, Optional<String> actor, Delegation.Exchange policy, GrantRequest request) {
        // Where the token itself says who may exchange it, that alone decides.
        Optional<MayAct> mayAct = MayAct.of(subject, request);
        if (mayAct.isPresent() && !mayAct.get().allows(request.client(), actor)) {
            throw refused("may_act", "The subject_token's may_act does not name this client, or this actor.");
        }
        if ((mayAct.isEmpty() && !policy.fromClients().contains(subject.grant().getClientId()))
                || !request.realm().mayHave(subject.grant().getUser())) {
            throw refused("subject_not_allowed", "The client may not exchange this token.");
        }
        List<String> ownNames = Stream.concat(Stream.of(request.client().id()), policy.knownAs().stream())
                .toList();
        if (!subject.belongsTo(request.realm(), request.client())
                && Access.of(subject.token()).audience().excludes(ownNames)) {
            throw refused("subject_audience", "The subject_token was made for another API than this client.");
        }
        // An ID token has no binding, and must not be a way around its client's.
        boolean isBound = subject.is(TokenKind.ACCESS_TOKEN)
                ? !(Binding.of(subject.token()) instanceof Binding.Bearer)
                : request.realm()
                        .knownClient(subject.grant().getClientId())
                        .filter(client -> client.protection().constraint() == Protection.SenderConstraint.OPTIONAL_DPOP)
                        .isEmpty();
        if (isBound && request.binding() instanceof Binding.Bearer && !policy.allowUnbound()) {
            throw refused(
                    "subject_bound",
                    "The subject_token is bound to a key, so the new token must be too. Send a DPoP proof.");
        }
    }

    private Grant grantLike(Grant original, GrantRequest request) {
        Grant.Builder grant = request.realm().revocation().reachesExchangedTokens()
                ? issuer.newGrantUnder(original, request)
                : issuer.newUserGrant(request, original.getUser());
        return grant.addAllAliases(original.getAliasesList())
                .setAuthTimeMs(original.getAuthTimeMs())
                .setSealedProfile(original.getSealedProfile())
                .build();
    }

    // RFC 8693 2.2.1: whatever is issued comes as access_token. The grant gets a real one too, which nobody sees, so
    // that it can be listed and revoked.
    private CompletableFuture<TokenResponse> issueIdToken(
            GrantRequest request, Grant grant, Issuance.Terms terms, Access access) {
        if (!access.scopes().contains(SignIn.OPENID)) {
            throw ErrorCode.INVALID_SCOPE.because("scope_not_allowed", "An ID token needs the scope openid.");
        }
        return issuer.prepare(request, grant, access, terms).thenCompose(issuance -> {
            Map<String, Object> members = Map.of(
                    "access_token",
                    idTokens.issue(issuance, Optional.empty(), Map.of()),
                    "issued_token_type",
                    ID_TOKEN,
                    "token_type",
                    "N_A",
                    "expires_in",
                    IdTokens.expiryOf(issuance) - Claims.seconds(issuance.nowMs()));
            return issuer.writeToLog(
                    request, grant, new TokenResponse(issuer.accessToken(issuance, access), null, members));
        });
    }

    // RFC 8693 1.1: with an actor it is delegation, and without one, impersonation.
    private CompletableFuture<Optional<String>> actorOf(GrantRequest request, Delegation.Exchange policy) {
        boolean delegating = request.form()
                .optional("actor_token")
                .or(() -> request.form().optional("actor_token_type"))
                .isPresent();
        if (!(delegating ? policy.delegate() : policy.impersonate())) {
            throw refused(
                    "exchange_not_allowed",
                    delegating
                            ? "The client may not delegate."
                            : "The client may not impersonate. Send an actor_token.");
        }
        if (!delegating) {
            return completedFuture(Optional.empty());
        }
        return resolve("actor", request).thenApply(actor -> {
            if (!actor.belongsTo(request.realm(), request.client())) {
                throw refused("actor_not_own", "The actor_token must be one of the client's own.");
            }
            return Optional.of(Claims.subject(request.realm(), actor.grant()));
        });
    }

    private CompletableFuture<PresentedToken> resolve(String role, GrantRequest request) {
        if (!request.form().required(role + "_token_type").equals(ACCESS_TOKEN)) {
            throw unsupported(role + "_token_type");
        }
        return resolver.resolve(request.form().required(role + "_token"), request.request())
                .thenApply(presented -> {
                    if (!presented.isActive()
                            || !presented.isOf(request.realm())
                            || !presented.is(TokenKind.ACCESS_TOKEN)) {
                        throw refused(
                                presented.isActive() ? "wrong_kind" : presented.reason(),
                                "The " + role + "_token is not valid.");
                    }
                    // Its own client holds the key. An API that was shown the token does not.

                    if (presented.belongsTo(request.realm(), request.client())
                            && !request.holdsKeyOf(presented.token())) {
                        throw refused(
                                GrantRequest.reasonForKeyOf(presented.token()),
                                "The " + role + "_token is bound to another key.");
                    }
                    return presented;
                });
    }

    private static List<String> audiences(GrantRequest request, Delegation.Exchange policy) {
        return Stream.of("audience", "resource")
                .flatMap(name -> request.form().all(name).stream())
                .map(given -> RequestedResources.spellingIn(policy.audiences(), given)
                        .orElseThrow(() -> ErrorCode.INVALID_TARGET.because(
                                "audience_not_listed", "The client may not exchange a token for that audience.")))
                .distinct()
                .toList();
    }

    private static Refusal unsupported(String parameter) {
        return refused("token_type", "The " + parameter + " must be " + ACCESS_TOKEN + ".");
    }

    // RFC 8693 2.2.2.
    private static Refusal refused(String reason, String description) {
        return ErrorCode.INVALID_REQUEST.because(reason, description);
    }
}
