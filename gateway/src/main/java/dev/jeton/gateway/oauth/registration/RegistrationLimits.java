package dev.jeton.gateway.oauth.registration;

import dev.jeton.gateway.authentication.secret.TokenBuckets;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Bounds what callers without a token can make the registry store. Each gateway counts addresses by itself. Thread-safe. */
final class RegistrationLimits {
    private static final Duration HOUR = Duration.ofHours(1);

    private final ClientRegistry registry;
    private final Clock clock;
    private final Map<Integer, TokenBuckets> byRate = new ConcurrentHashMap<>();
    private final Map<String, AtomicInteger> underWay = new ConcurrentHashMap<>();

    RegistrationLimits(ClientRegistry registry, Clock clock) {
        this.registry = registry;
        this.clock = clock;
    }

    /** Makes a new client if the realm has room for it, and the caller's address has not had its share. */
    <T> CompletableFuture<T> admitNew(
            Request request, ClientPolicy.Registration policy, Supplier<CompletableFuture<T>> registering) {
        String realm = request.realm().name();
        AtomicInteger pending = underWay.computeIfAbsent(realm, name -> new AtomicInteger());
        // Counted until this gateway has read it back, or a burst would all fit into the last place.
        int position = pending.incrementAndGet();
        return registry.catchUp(request.deadline())
                .thenCompose(read -> {
                    if (registry.of(realm).expiringCount() + position > policy.maxClients()) {
                        throw tooMany(
                                ErrorCode.TOO_MANY_ATTEMPTS.because(
                                        "registration_quota", "The realm has its limit of self-registered clients."),
                                HOUR);
                    }
                    admitWrite(request, policy);
                    return registering.get();
                })
                .thenCompose(made -> registry.catchUp(request.deadline()).handle((read, failure) -> made))
                .whenComplete((made, failure) -> pending.decrementAndGet());
    }

    /** Counts one write against the caller's address. */
    void admitWrite(Request request, ClientPolicy.Registration policy) {
        Duration interval = HOUR.dividedBy(policy.perAddressPerHour());
        TokenBuckets buckets =
                byRate.computeIfAbsent(policy.perAddressPerHour(), rate -> new TokenBuckets(rate, interval, clock));
        if (!buckets.take(request.realm().name() + " " + Subnet.networkOf(request.caller()))) {
            throw tooMany(
                    ErrorCode.TOO_MANY_ATTEMPTS.because(
                            "registration_rate", "Too many registrations from this address. Wait, and try again."),
                    interval);
        }
    }

    private static Refusal tooMany(Refusal refusal, Duration wait) {
        return refusal.withHeader("Retry-After", String.valueOf(wait.toSeconds() + 1));
    }
}
