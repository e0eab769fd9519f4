package dev.jeton.gateway.oauth.registration;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.outbound.GuardedFetcher;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Json;
import dev.jeton.http.Refusal;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Lets a client that registers join a sector of pairwise subjects, if the sector's own host lists its redirects (OpenID Connect Registration 5). */
public record SectorDocuments(GuardedFetcher fetcher) {
    static final String MEMBER = "sector_identifier_uri";

    /** Completes at once for a client that names none. */
    CompletableFuture<Void> verify(ClientMetadata metadata, Realm realm) {
        if (!(metadata.members().get(MEMBER) instanceof String given)) {
            return completedFuture(null);
        }
        URI url = URI.create(given);
        List<?> redirects = (List<?>) metadata.members().getOrDefault(ClientMetadata.REDIRECT_URIS, List.of());
        return Refusal.mapping(
                        () -> fetcher.fetchText(
                                url, "application/json", realm.clientPolicy().names(url)),
                        refusal -> refusal.code().status() < 500
                                ? MetadataFields.mistakeIn(MEMBER, refusal.description())
                                : refusal)
                .thenAccept(text -> {
                    if (redirects.isEmpty()
                            || !Json.parseArray(text).orElse(List.of()).containsAll(redirects)) {
                        throw MetadataFields.mistakeIn(
                                MEMBER, "it must lead to a JSON array that has each of the redirect_uris.");
                    }
                });
    }

    /** Marked, so that it is no sector of the operator's clients. */
    static String sectorOf(String url) {
        return "listed at " + URI.create(url).getHost();
    }
}
