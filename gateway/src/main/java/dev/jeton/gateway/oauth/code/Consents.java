package dev.jeton.gateway.oauth.code;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.schemas.events.Approval;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import dev.jeton.verifier.internal.Uris;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Remembers what a user has allowed a client, on any browser, until it expires or either of them is revoked. */
public final class Consents {
    private static final Duration LIFETIME = Duration.ofDays(90);
    private static final int MAX_RESOURCES = 100;
    /** The resource of an approval for a request that named none. */
    private static final String NO_RESOURCE = "";

    private final References references;
    private final Minter minter;
    private final TokenResolver resolver;
    private final TokenLog tokenLog;

    public Consents(References references, Minter minter, TokenResolver resolver, TokenLog tokenLog) {
        this.references = references;
        this.minter = minter;
        this.resolver = resolver;
        this.tokenLog = tokenLog;
    }

    /** Whether the user has allowed each of these scopes at each of these resources. */
    CompletableFuture<Boolean> cover(String user, Client client, Access access, Request request) {
        return find(idOf(user, client, request), request)
                .thenApply(known -> known.filter(consent ->
                                covers(consent, access, request.realm().signIn()))
                        .isPresent());
    }

    CompletableFuture<Verdict> add(String user, Client client, Access access, Request request) {
        TokenId id = idOf(user, client, request);
        return find(id, request).thenCompose(known -> {
            Token before = known.orElse(Token.getDefaultInstance());
            List<Approval> approvals = approvalsAfter(before, access);
            Token consent = Minter.stored(TokenKind.CONSENT, request.nowMs(), LIFETIME)
                    .setId(id.bytes())
                    .addAllScopes(union(access.scopes(), before.getScopesList()))
                    .addAllAudiences(approvals.stream()
                            .map(Approval::getResource)
                            .filter(resource -> !resource.equals(NO_RESOURCE))
                            .toList())
                    .addAllApprovals(approvals)
                    .build();
            Grant grant = minter.newUserGrant(Route.of(id), request.realm(), client.id(), user, request.nowMs())
                    .build();
            return tokenLog.replace(grant, consent, request);
        });
    }

    private static boolean covers(Token consent, Access access, SignIn signIn) {
        if (access.audience() instanceof Audience.OwnClient) {
            List<String> approved = scopesAt(NO_RESOURCE, consent).orElse(List.of());
            return consent.getScopesList().containsAll(access.scopes())
                    && access.scopes().stream()
                            .allMatch(scope -> approved.contains(scope) || signIn.isIdentityScope(scope));
        }
        return access.audience().resources().stream()
                .allMatch(resource -> scopesAt(resource, consent)
                        .filter(scopes -> scopes.containsAll(access.scopes()))
                        .isPresent());
    }

    // The newest first, so that the oldest is what the limit drops.
    private static List<Approval> approvalsAfter(Token before, Access access) {
        Audience approved = access.audience() instanceof Audience.OwnClient
                ? new Audience.Resources(List.of(NO_RESOURCE))
                : access.audience();
        Stream<Approval> renewed = approved.resources().stream()
                .map(resource -> approval(
                        resource,
                        union(access.scopes(), scopesAt(resource, before).orElse(List.of()))));
        return Stream.concat(renewed, approvalsIn(before).filter(old -> !approved.names(old.getResource())))
                .limit(MAX_RESOURCES)
                .toList();
    }

    private static Optional<List<String>> scopesAt(String resource, Token consent) {
        return approvalsIn(consent)
                .filter(given -> Uris.areEqual(given.getResource(), resource))
                .findFirst()
                .map(Approval::getScopesList);
    }

    // A consent of release one does not say which scope was allowed where.
    private static Stream<Approval> approvalsIn(Token consent) {
        return consent.getApprovalsCount() > 0
                ? consent.getApprovalsList().stream()
                : Stream.concat(Stream.of(NO_RESOURCE), consent.getAudiencesList().stream())
                        .map(resource -> approval(resource, consent.getScopesList()));
    }

    private static Approval approval(String resource, List<String> scopes) {
        return Approval.newBuilder().setResource(resource).addAllScopes(scopes).build();
    }

    private static List<String> union(List<String> one, List<String> other) {
        return Stream.concat(one.stream(), other.stream()).distinct().toList();
    }

    private CompletableFuture<Optional<Token>> find(TokenId id, Request request) {
        return resolver.find(Route.of(id), id, request)
                .thenApply(found ->
                        Optional.of(found).filter(PresentedToken::isActive).map(PresentedToken::token));
    }

    private TokenId idOf(String user, Client client, Request request) {
        return references.idOfName("consent", request.realm().name(), user, client.id());
    }
}
