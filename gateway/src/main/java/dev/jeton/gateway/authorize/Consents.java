package dev.jeton.gateway.authorize;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.log.Journal;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.Access;
import dev.jeton.gateway.token.Minter;
import dev.jeton.gateway.token.Presented;
import dev.jeton.gateway.token.References;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Remembers what a user has allowed a client, on any browser, until it expires or either of them is revoked. */
public final class Consents {
    private static final Duration LIFETIME = Duration.ofDays(90);

    private final References references;
    private final Minter minter;
    private final TokenResolver resolver;
    private final Journal journal;

    public Consents(References references, Minter minter, TokenResolver resolver, Journal journal) {
        this.references = references;
        this.minter = minter;
        this.resolver = resolver;
        this.journal = journal;
    }

    CompletableFuture<Boolean> cover(String user, Client client, Access access, Request request) {
        return find(idOf(user, client, request), request)
                .thenApply(known -> known.filter(given -> given.scopes().containsAll(access.scopes())
                                && given.audiences().containsAll(access.audiences()))
                        .isPresent());
    }

    CompletableFuture<Verdict> add(String user, Client client, Access access, Request request) {
        TokenId id = idOf(user, client, request);
        return find(id, request).thenCompose(known -> {
            Access all = known.map(access::plus).orElse(access);
            Grant grant = minter.newGrant(Route.of(id), request.realm(), client.id(), user, request.nowMs())
                    .build();
            Token.Builder consent =
                    Minter.stored(TokenKind.CONSENT, request.nowMs(), LIFETIME).setId(id.bytes());
            return journal.replace(
                    grant,
                    consent.addAllScopes(all.scopes())
                            .addAllAudiences(all.audiences().stream().limit(100).toList())
                            .build(),
                    request);
        });
    }

    private CompletableFuture<Optional<Access>> find(TokenId id, Request request) {
        return resolver.find(Route.of(id), id, request)
                .thenApply(found ->
                        Optional.of(found).filter(Presented::isActive).map(consent -> Access.of(consent.token())));
    }

    private TokenId idOf(String user, Client client, Request request) {
        return references.idOfName("consent", request.realm().name(), user, client.id());
    }
}
