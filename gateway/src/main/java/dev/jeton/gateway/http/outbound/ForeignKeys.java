package dev.jeton.gateway.http.outbound;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.nimbusds.jose.jwk.JWKSet;
import dev.jeton.gateway.realm.PublicKeys;
import java.text.ParseException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** Someone else's key set, which is fetched if it is given by its URL. */
public record ForeignKeys(PublicKeys keys, Fetcher fetcher) {
    public CompletableFuture<JWKSet> current() {
        return keys instanceof PublicKeys.Inline inline
                ? completedFuture(inline.keys())
                : document().current().thenApply(json -> keysIn(json).orElseThrow());
    }

    /**
     * Whether they pass a test. If not, they are fetched again, since their owner may have added a key.
     *
     * @param isFinal whether the set at hand has given its answer, should no newer one be had
     */
    public CompletableFuture<Boolean> pass(Predicate<JWKSet> test, Predicate<JWKSet> isFinal) {
        return current().thenCompose(known -> {
            boolean passed = test.test(known);
            if (passed || keys instanceof PublicKeys.Inline) {
                return completedFuture(passed);
            }
            return document()
                    .recent()
                    .thenApply(json -> test.test(keysIn(json).orElseThrow()))
                    .exceptionallyCompose(
                            failure -> isFinal.test(known) ? completedFuture(false) : failedFuture(failure));
        });
    }

    private CachedDocument document() {
        Predicate<Map<String, Object>> isKeySet = json -> keysIn(json).isPresent();
        if (keys instanceof PublicKeys.At at) {
            return fetcher.document(at.url(), isKeySet);
        }
        return keys instanceof PublicKeys.OfPlatform platform
                ? fetcher.document(platform, isKeySet)
                : fetcher.document((PublicKeys.AtStranger) keys, isKeySet);
    }

    private static Optional<JWKSet> keysIn(Map<String, Object> document) {
        try {
            return Optional.of(JWKSet.parse(document));
        } catch (ParseException | RuntimeException e) {
            return Optional.empty();
        }
    }
}
