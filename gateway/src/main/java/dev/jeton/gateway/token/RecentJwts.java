package dev.jeton.gateway.token;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.schemas.events.TokenKind;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * What recent access tokens say, so that an API that asks about one again and again pays for its signature once. This
 * is no verdict: expiry and the denylist are still checked on every use, and any change of keys voids every entry.
 */
public final class RecentJwts {
    private static final int CAPACITY = 2_048;

    /** Longer ones are read every time, so that the memory is bounded. */
    private static final int MAX_LENGTH = 2_048;

    private record Read(KeySet keys, PresentedToken jwt) {}

    private final Supplier<KeySet> keys;
    private final Cache<ByteBuffer, Read> byHash =
            Caffeine.newBuilder().maximumSize(CAPACITY).executor(Runnable::run).build();

    public RecentJwts(Supplier<KeySet> keys) {
        this.keys = keys;
    }

    CompletableFuture<PresentedToken> get(String text, Supplier<CompletableFuture<PresentedToken>> reading) {
        KeySet current = keys.get();
        ByteBuffer hash = ByteBuffer.wrap(FastHash.sha256(text));
        Read known = byHash.getIfPresent(hash);
        if (known != null && known.keys().equals(current)) {
            return completedFuture(known.jwt());
        }
        return reading.get().thenApply(jwt -> {
            if (jwt.is(TokenKind.ACCESS_TOKEN) && text.length() <= MAX_LENGTH) {
                byHash.put(hash, new Read(current, jwt));
            }
            return jwt;
        });
    }
}
