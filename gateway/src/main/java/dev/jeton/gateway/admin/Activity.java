package dev.jeton.gateway.admin;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Event;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.EventLog;
import dev.jeton.state.query.UnavailableException;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Clock;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The region's last few minutes, by realm. It reads the events only while somebody keeps asking. Thread-safe. */
public final class Activity implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Activity.class);
    private static final int SECONDS_KEPT = 120;
    private static final int EVENTS_SHOWN = 50;

    /** Of each type, so that a filter finds a revocation among a flood of issues. */
    private static final int EVENTS_KEPT = 250;

    private static final long IDLE_MS = 30_000;
    private static final Comparator<Event> OLDEST_FIRST = Comparator.comparingLong(Event::getTimeMs);

    private static final class Recent {
        final NavigableMap<Long, Long> issued = new TreeMap<>();
        final NavigableMap<Long, Long> revoked = new TreeMap<>();
        // By time, since partitions are read in no order.
        final Map<Event.FactCase, Queue<Event>> events = new EnumMap<>(Event.FactCase.class);
    }

    private final EventLog log;
    private final Clock clock;
    private final Map<String, Recent> byRealm = new HashMap<>();
    private @Nullable CompletableFuture<Void> caughtUp;
    private volatile long askedAtMs;

    public Activity(EventLog log, Clock clock) {
        this.log = log;
        this.clock = clock;
    }

    public synchronized CompletableFuture<Map<String, Object>> of(String realm, EventFilter filter, Deadline deadline) {
        askedAtMs = clock.millis();
        CompletableFuture<Void> ready = caughtUp == null ? start() : caughtUp;
        return ready.copy()
                .orTimeout(deadline.leftAt(System.nanoTime()).toNanos(), NANOSECONDS)
                .handle((done, failure) -> {
                    if (failure != null) {
                        throw new UnavailableException("the recent events have not been read yet");
                    }
                    return describe(realm, filter);
                });
    }

    private synchronized CompletableFuture<Void> start() {
        CompletableFuture<Void> ready = new CompletableFuture<>();
        caughtUp = ready;
        new DefaultThreadFactory("jeton-activity", true)
                .newThread(() -> read(ready))
                .start();
        return ready;
    }

    private void read(CompletableFuture<Void> ready) {
        try {
            log.read(clock.millis() - SECONDS.toMillis(SECONDS_KEPT), this::add, atEnd -> {
                if (atEnd) {
                    ready.complete(null);
                }
                return clock.millis() - askedAtMs < IDLE_MS;
            });
        } catch (RuntimeException e) {
            LOG.warn("Cannot read {}: {}", Topics.EVENTS, e.getMessage());
        } finally {
            synchronized (this) {
                caughtUp = null;
                byRealm.clear();
            }
        }
    }

    private synchronized void add(Event fact) {
        Recent recent = byRealm.computeIfAbsent(EventJson.realmOf(fact), realm -> new Recent());
        Queue<Event> ofItsType =
                recent.events.computeIfAbsent(fact.getFactCase(), type -> new PriorityQueue<>(OLDEST_FIRST));
        ofItsType.add(fact);
        if (ofItsType.size() > EVENTS_KEPT) {
            ofItsType.remove();
        }
        if (!fact.hasUseWithdrawn() && !fact.hasClientChanged()) {
            NavigableMap<Long, Long> counts = fact.hasIssued() || fact.hasRedeemed() ? recent.issued : recent.revoked;
            counts.merge(Claims.seconds(fact.getTimeMs()), 1L, Long::sum);
            if (counts.size() > SECONDS_KEPT) {
                counts.pollFirstEntry();
            }
        }
    }

    private synchronized Map<String, Object> describe(String realm, EventFilter filter) {
        Recent recent = byRealm.getOrDefault(realm, new Recent());
        long end = Claims.seconds(clock.millis());
        Function<Map<Long, Long>, List<Long>> series = counts -> LongStream.rangeClosed(end - SECONDS_KEPT + 1, end)
                .mapToObj(second -> counts.getOrDefault(second, 0L))
                .toList();
        return Map.of(
                "until", EventJson.time(SECONDS.toMillis(end + 1)),
                "issued", series.apply(recent.issued),
                "revoked", series.apply(recent.revoked),
                "events",
                        recent.events.values().stream()
                                .flatMap(Queue::stream)
                                .filter(filter)
                                .sorted(OLDEST_FIRST.reversed())
                                .limit(EVENTS_SHOWN)
                                .map(EventJson::of)
                                .toList());
    }

    @Override
    public void close() {
        askedAtMs = 0;
    }
}
