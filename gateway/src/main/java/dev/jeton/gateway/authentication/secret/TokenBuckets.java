package dev.jeton.gateway.authentication.secret;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/** A token bucket for each key: a burst, and then one more at each interval. Thread-safe. */
public final class TokenBuckets {
    private final long intervalMs;
    private final long burstMs;
    private final Clock clock;
    /** When each bucket will be full again. */
    private final Cache<String, Long> fullAtMs;

    public TokenBuckets(int burst, Duration interval, Clock clock) {
        this.intervalMs = interval.toMillis();
        this.burstMs = burst * intervalMs;
        this.clock = clock;
        this.fullAtMs = Caffeine.newBuilder()
                .maximumSize(100_000)
                .expireAfterWrite(Duration.ofMillis(burstMs))
                .build();
    }

    /** Uses one up, if there is one. */
    public boolean take(String key) {
        AtomicBoolean taken = new AtomicBoolean();
        long now = clock.millis();
        fullAtMs.asMap().compute(key, (same, known) -> {
            long fullAt = within(requireNonNullElse(known, now), now);
            taken.set(fullAt + intervalMs <= now + burstMs);
            return taken.get() ? fullAt + intervalMs : fullAt;
        });
        return taken.get();
    }

    /** How long it is until there is one. */
    Duration waitFor(String key) {
        long now = clock.millis();
        long fullAt = within(requireNonNullElse(fullAtMs.getIfPresent(key), now), now);
        return Duration.ofMillis(Math.max(0, fullAt + intervalMs - now - burstMs));
    }

    // Clamps the time of the refill to one burst from now, in case the clock has stepped back.
    private long within(long fullAt, long now) {
        return Math.min(Math.max(fullAt, now), now + burstMs);
    }
}
