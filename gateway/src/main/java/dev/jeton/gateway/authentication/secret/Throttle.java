package dev.jeton.gateway.authentication.secret;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.http.ErrorCode;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Slows guessing: after a few failures, each further one doubles the wait before the next try. Thread-safe. */
public final class Throttle {
    private static final int FREE_FAILURES = 5;
    // Short enough that a guesser cannot lock the real user out for long.
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

    private record Failures(int count, Instant last) {}

    private final Clock clock;
    private final Cache<String, Failures> failures = Caffeine.newBuilder()
            .maximumSize(100_000)
            .expireAfterWrite(Duration.ofMinutes(15))
            .build();

    public Throttle(Clock clock) {
        this.clock = clock;
    }

    /** Refuses with 429 while {@code who} has to wait. */
    public void admit(String who) {
        Failures known = failures.getIfPresent(keyOf(who));
        if (known == null || known.count() < FREE_FAILURES) {
            return;
        }
        long seconds = Math.min(LONGEST_WAIT.toSeconds(), 1L << Math.min(known.count() - FREE_FAILURES, 30));
        refuseFor(Duration.between(clock.instant(), known.last().plusSeconds(seconds)));
    }

    /** Refuses with 429 if any time is left to wait. */
    static void refuseFor(Duration left) {
        if (left.compareTo(Duration.ZERO) > 0) {
            throw ErrorCode.TOO_MANY_ATTEMPTS
                    .because("throttled", "Too many failed attempts. Wait, and try again.")
                    .withHeader("Retry-After", String.valueOf(left.toSeconds() + 1));
        }
    }

    public void failed(String who) {
        Instant now = clock.instant();
        failures.asMap().merge(keyOf(who), new Failures(1, now), (known, one) -> new Failures(known.count() + 1, now));
    }

    /** Admits an attempt and counts it as failed at once. Returns what takes that one count back. */
    public Runnable presumeFailure(String who) {
        admit(who);
        Instant last = Optional.ofNullable(failures.getIfPresent(keyOf(who)))
                .map(Failures::last)
                .orElse(Instant.EPOCH);
        failed(who);
        return () ->
                failures.asMap().computeIfPresent(keyOf(who), (key, known) -> new Failures(known.count() - 1, last));
    }

    public void succeeded(String who) {
        failures.invalidate(keyOf(who));
    }

    // Hashed, since a name can be as long as a request.
    private static String keyOf(String who) {
        return FastHash.of(who).encoded();
    }
}
