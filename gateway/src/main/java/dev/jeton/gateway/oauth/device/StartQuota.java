package dev.jeton.gateway.oauth.device;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.ErrorCode;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** Anyone can start a public client's device request, and each is stored. This bounds how many can be pending. */
final class StartQuota {
    static final int PER_MINUTE = 600;

    private final Cache<String, AtomicInteger> started =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofMinutes(1)).build();

    void admit(Realm realm, Client client) {
        if (client.isPublic()
                && started.get(realm.name() + "/" + client.id(), key -> new AtomicInteger())
                                .incrementAndGet()
                        > PER_MINUTE) {
            throw ErrorCode.TOO_MANY_ATTEMPTS
                    .because("device_quota", "A public client may start " + PER_MINUTE + " device requests a minute.")
                    .withHeader("Retry-After", "60");
        }
    }
}
