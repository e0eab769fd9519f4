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
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.format.Binding;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.TokenKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** RFC 8693, for a user's access token. The new token has no more scope than that one, and expires no later. */
public final class TokenExchangeGrant implements GrantHandler {
    /** For confidential clients alone, so that a stolen token is not all that an exchange takes. */
    public static final GrantType TYPE = new GrantType(
            "urn:ietf:params:oauth:grant-type:token-exchange", "token_exchange", GrantType.Clients.CONFIDENTIAL);

    private static final String ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";
    private static final int MAX_ACTORS = 5;

    private final TokenResolver resolver;
    private final Issuer issuer;

    public TokenExchangeGrant(TokenResolver resolver, Issuer issuer) {
        this.resolver = resolver;
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(GrantRequest request) {
        Delegation.Exchange policy = request.client().delegation().exchange();
        if (!request.form()
                .optional("requested_token_type")
                .orElse(ACCESS_TOKEN)
                .equals(ACCESS_TOKEN)) {
            throw unsupported("requested_token_type");
        }
        return actorOf(request, policy)
                .thenCompose(actor -> resolve("subject", request).thenCompose(subject -> {
                    checkSubject(subject, policy, request);
                    List<String> actors = Stream.concat(actor.stream(), subject.token().getActorsList().stream())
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
                    return resolver.wholeGrantOf(subject, request.request())
                            .thenCompose(original -> issue(request, original, terms, access));
                }));
    }

    private static void checkSubject(PresentedToken subject, Delegation.Exchange policy, GrantRequest request) {
        if (!policy.fromClients().contains(subject.grant().getClientId())
                || !request.realm().mayHave(subject.grant().getUser())) {
            throw refused("subject_not_allowed", "The client may not exchange this token.");
        }
        List<String> ownNames = Stream.concat(Stream.of(request.client().id()), policy.knownAs().stream())
                .toList();
        if (!subject.belongsTo(request.realm(), request.client())
                && Access.of(subject.token()).audience().excludes(ownNames)) {
            throw refused("subject_audience", "The subject_token was made for another API than this client.");
        }
        if (!(Binding.of(subject.token()) instanceof Binding.Bearer)
                && request.binding() instanceof Binding.Bearer
                && !policy.allowUnbound()) {
            throw refused(
                    "subject_bound",
                    "The subject_token is bound to a key, so the new token must be too. Send a DPoP proof.");
        }
    }

    private CompletableFuture<TokenResponse> issue(
            GrantRequest request, Grant original, Issuance.Terms terms, Access access) {
        Grant grant = issuer.newUserGrant(request, original.getUser())
                .setAuthTimeMs(original.getAuthTimeMs())
                .setSealedProfile(original.getSealedProfile())
                .build();
        return issuer.issueAccessOnly(request, grant, access, terms, Map.of("issued_token_type", ACCESS_TOKEN));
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
