package dev.jeton.gateway.http.outbound;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Someone else's key set or metadata. The last good copy outlasts a failure of its server by up to an hour.
 * Thread-safe.
 */
public final class CachedDocument {
    private static final Duration FRESH = Duration.ofMinutes(5);
    /** Bounded, or a key that its owner has withdrawn would count for as long as someone could keep the server down. */
    private static final Duration USABLE = FRESH.plusHours(1);
    /** However many callers ask, a server is not asked again sooner than this, even after a failure. */
    private static final Duration LEAST_INTERVAL = Duration.ofSeconds(5);

    private record Fetch(long atNanos, CompletableFuture<Map<String, Object>> json) {}

    private final Supplier<CompletableFuture<Map<String, Object>>> source;
    private final LongSupplier nanos;
    private @Nullable Fetch latest;
    private @Nullable Fetch lastGood;
    private boolean failing;

    CachedDocument(Supplier<CompletableFuture<Map<String, Object>>> source, LongSupplier nanos) {
        this.source = source;
        this.nanos = nanos;
    }

    public synchronized CompletableFuture<Map<String, Object>> current() {
        noteOutcome();
        Fetch good = lastGood;
        if (good == null || isOlder(good, USABLE)) {
            return recent();
        }
        if (!isOlder(good, FRESH)) {
            return good.json();
        }
        CompletableFuture<Map<String, Object>> renewed = recent();
        // Nobody waits for a server that has just failed.
        return failing ? good.json() : renewed.exceptionallyCompose(failure -> good.json());
    }

    /** For when the current copy lacks something that a newer one may have. It fails if the server does. */
    public synchronized CompletableFuture<Map<String, Object>> recent() {
        noteOutcome();
        if (latest == null || isOlder(latest, LEAST_INTERVAL)) {
            latest = new Fetch(nanos.getAsLong(), source.get());
        }
        return latest.json();
    }

    private void noteOutcome() {
        if (latest != null && latest.json().isDone()) {
            failing = latest.json().isCompletedExceptionally();
            lastGood = failing ? lastGood : latest;
        }
    }

    private boolean isOlder(Fetch fetch, Duration age) {
        return nanos.getAsLong() - fetch.atNanos() >= age.toNanos();
    }
}
