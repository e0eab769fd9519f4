package dev.jeton.gateway.admin;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.http.TrafficRecorder;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.http.ErrorCode;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.HdrHistogram.AtomicHistogram;
import org.jspecify.annotations.Nullable;

/** This gateway's last hour, by realm and minute: how many requests it refused, and how long it took. Thread-safe. */
public final class Traffic implements TrafficRecorder {
    private static final int MINUTES_KEPT = 60;
    private static final long LONGEST_MICROS = SECONDS.toMicros(60);

    /** {@code number} counts from the epoch. One significant digit keeps a histogram to 3 KB, and within 7% of the truth. */
    private record Minute(long number, AtomicHistogram micros, LongAdder refused, LongAdder failed) {
        Minute(long number) {
            this(number, new AtomicHistogram(LONGEST_MICROS, 1), new LongAdder(), new LongAdder());
        }

        Map<String, Object> toJson() {
            return Map.of(
                    "requests", micros.getTotalCount(),
                    "refused", refused.sum(),
                    "failed", failed.sum(),
                    "medianMicros", micros.getValueAtPercentile(50),
                    "p99Micros", micros.getValueAtPercentile(99));
        }
    }

    private final Clock clock;

    /** A ring for each realm, in which a minute takes the place of the one an hour before it. */
    private final Map<String, AtomicReferenceArray<@Nullable Minute>> byRealm = new ConcurrentHashMap<>();

    public Traffic(Clock clock) {
        this.clock = clock;
    }

    @Override
    public void answered(String realm, long nanos) {
        minuteOf(realm, now()).micros().recordValue(Math.min(NANOSECONDS.toMicros(nanos), LONGEST_MICROS));
    }

    @Override
    public void refused(String realm, ErrorCode error) {
        // A device's polling is no failure.
        if (error != ErrorCode.AUTHORIZATION_PENDING) {
            Minute minute = minuteOf(realm, now());
            boolean ownFault = error == ErrorCode.TEMPORARILY_UNAVAILABLE || error == ErrorCode.SERVER_ERROR;
            (ownFault ? minute.failed() : minute.refused()).increment();
        }
    }

    /** Oldest first, and the last one unfinished. */
    public Map<String, Object> of(String realm) {
        long last = now();
        return Map.of(
                "until", EventJson.time(MINUTES.toMillis(last + 1)),
                "minutes",
                        LongStream.rangeClosed(last - MINUTES_KEPT + 1, last)
                                .mapToObj(number -> orFresh(ringOf(realm).get(slotOf(number)), number)
                                        .toJson())
                                .toList());
    }

    private Minute minuteOf(String realm, long number) {
        AtomicReferenceArray<@Nullable Minute> ring = ringOf(realm);
        Minute kept = ring.get(slotOf(number));
        if (kept != null && kept.number() == number) {
            return kept;
        }
        ring.compareAndSet(slotOf(number), kept, new Minute(number));
        return minuteOf(realm, number);
    }

    private static Minute orFresh(@Nullable Minute kept, long number) {
        return kept != null && kept.number() == number ? kept : new Minute(number);
    }

    private AtomicReferenceArray<@Nullable Minute> ringOf(String realm) {
        return byRealm.computeIfAbsent(realm, first -> new AtomicReferenceArray<>(MINUTES_KEPT));
    }

    private static int slotOf(long number) {
        return Math.floorMod(number, MINUTES_KEPT);
    }

    private long now() {
        return MILLISECONDS.toMinutes(clock.millis());
    }
}
