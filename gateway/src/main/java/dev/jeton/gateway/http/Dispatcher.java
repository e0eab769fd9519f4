package dev.jeton.gateway.http;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a request to its endpoint, and turns every outcome into a response. Thread-safe. */
public final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

    /** Long enough to sit out a handover, and short enough that a caller hears within five seconds. */
    private static final Duration TIME_LIMIT = Duration.ofSeconds(4);

    private static final int MAX_IN_FLIGHT = 2_048;

    private record Series(String route, int status) {}

    private final Supplier<Settings> settings;
    private final Clock clock;
    private final MeterRegistry meters;
    private final AtomicInteger inFlight = new AtomicInteger();
    private final Map<Series, Timer> timers = new ConcurrentHashMap<>();
    // Made once, since a refusal must cost less than what it refuses.
    private final Refusal overload = unavailable("the server is overloaded");
    private volatile Routes routes;
    private volatile RefusalRecorder recorder = RefusalRecorder.NONE;

    public Dispatcher(Routes routes, Supplier<Settings> settings, Clock clock, MeterRegistry meters) {
        this.routes = routes;
        this.settings = settings;
        this.clock = clock;
        this.meters = meters;
        meters.gauge("jeton.http.in.flight", inFlight);
    }

    public void route(Routes replacement) {
        routes = replacement;
    }

    public void recordRefusals(RefusalRecorder replacement) {
        recorder = replacement;
    }

    /** The future never fails. */
    CompletableFuture<Response> dispatch(RawRequest request, boolean loopIsBehind) {
        long start = System.nanoTime();
        Settings current = settings.get();
        String route = "none";
        Readers readers = Readers.LISTED_ORIGINS;
        CompletableFuture<Response> outcome;
        try {
            boolean overloaded = inFlight.incrementAndGet() > MAX_IN_FLIGHT || loopIsBehind;
            Routes.Match match = routes.match(request, current);
            route = match.name();
            readers = match.readers();
            // Health is always answered, or an orchestrator would restart a node for being busy.
            outcome = overloaded && !route.startsWith("/health/")
                    ? failedFuture(overload)
                    : match.handler().handle(request, clock.millis(), new Deadline(start + TIME_LIMIT.toNanos()));
        } catch (RuntimeException e) {
            outcome = failedFuture(e);
        }
        String matched = route;
        Readers allowed = readers;
        return outcome.handle((answer, failure) -> {
            inFlight.decrementAndGet();
            Response response = failure == null ? answer : answer(refusalFor(failure), request, matched, current);
            Cors.allow(request, current, allowed, response);
            timers.computeIfAbsent(new Series(matched, response.status()), this::timer)
                    .record(System.nanoTime() - start, NANOSECONDS);
            return response;
        });
    }

    /** For a request that was refused before it could be read. */
    Response refuse(RawRequest request, Refusal refusal) {
        Settings current = settings.get();
        return Cors.allow(request, current, Readers.LISTED_ORIGINS, answer(refusal, request, "none", current));
    }

    private Response answer(Refusal refusal, RawRequest request, String route, Settings current) {
        meters.counter("jeton.refusals", "error", refusal.code().value(), "reason", refusal.reason())
                .increment();
        // A 503 says its whole cause, and must stay cheap.
        if (refusal.code() == ErrorCode.TEMPORARILY_UNAVAILABLE
                && refusal.failedProof().isEmpty()) {
            return refusal.toResponse();
        }
        Claimed claimed = Claimed.by(request, current);
        RefusalRecorder.Context context = new RefusalRecorder.Context(
                route,
                claimed.realm().map(Realm::name),
                claimed.client().map(Client::id),
                Forwarding.caller(request, current),
                clock.millis());
        return recorder.record(refusal, context)
                .map(id -> refusal.withHeader(Refusal.ID_HEADER, id))
                .orElse(refusal)
                .toResponse();
    }

    public static Refusal unavailable(String why) {
        return ErrorCode.TEMPORARILY_UNAVAILABLE
                .because("unavailable", "Try again: " + why + ".")
                .withHeader("Retry-After", "1");
    }

    static Refusal refusalFor(Throwable failure) {
        Throwable cause = UnavailableException.unwrap(failure);
        if (cause instanceof Refusal refusal) {
            return refusal;
        }
        if (cause instanceof UnavailableException) {
            return unavailable(String.valueOf(cause.getMessage()));
        }
        LOG.error("A request failed.", cause);
        return ErrorCode.SERVER_ERROR.because("bug", "The server failed. Its log says why.");
    }

    private Timer timer(Series series) {
        return Timer.builder("jeton.http.requests")
                .tags("route", series.route(), "status", String.valueOf(series.status()))
                .serviceLevelObjectives(LongStream.of(1, 5, 25, 100, 500, 2_500)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(meters);
    }
}
