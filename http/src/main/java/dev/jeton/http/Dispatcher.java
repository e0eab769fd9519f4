package dev.jeton.http;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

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

    private final Clock clock;
    private final MeterRegistry meters;
    private final AtomicInteger inFlight = new AtomicInteger();
    private final Map<Series, Timer> timers = new ConcurrentHashMap<>();
    // Made once, since a refusal must cost less than what it refuses.
    private final Refusal overload = unavailable("the server is overloaded");
    private volatile Router router;

    public Dispatcher(Router router, Clock clock, MeterRegistry meters) {
        this.router = router;
        this.clock = clock;
        this.meters = meters;
        meters.gauge("jeton.http.in.flight", inFlight);
    }

    public void route(Router replacement) {
        router = replacement;
    }

    /** Answers a request, or refuses it if its event loop is behind. The future never fails. */
    public CompletableFuture<Response> dispatch(RawRequest request, boolean loopIsBehind) {
        long start = System.nanoTime();
        Router.Match match = router.match(request);
        boolean overloaded = inFlight.incrementAndGet() > MAX_IN_FLIGHT || loopIsBehind;
        // Health is always answered, or an orchestrator would restart a node for being busy.
        CompletableFuture<Response> outcome = overloaded && !match.name().startsWith("/health/")
                ? failedFuture(overload)
                : handle(match.handler(), request, new Deadline(start + TIME_LIMIT.toNanos()));
        return outcome.handle((answer, failure) -> {
            inFlight.decrementAndGet();
            Response response = match.decorate(failure == null ? answer : responseTo(refusalFor(failure), match));
            long nanos = System.nanoTime() - start;
            timers.computeIfAbsent(new Series(match.name(), response.status()), this::timer)
                    .record(nanos, NANOSECONDS);
            match.answered(nanos);
            return response;
        });
    }

    /** Answers a request that was refused before it could be read. */
    Response refuse(RawRequest request, Refusal refusal) {
        Router.Match match = router.match(request);
        return match.decorate(responseTo(refusal, match));
    }

    private CompletableFuture<Response> handle(Handler handler, RawRequest request, Deadline deadline) {
        try {
            return handler.handle(request, clock.millis(), deadline);
        } catch (RuntimeException e) {
            return failedFuture(e);
        }
    }

    private Response responseTo(Refusal refusal, Router.Match match) {
        meters.counter("jeton.refusals", "error", refusal.code().value(), "reason", refusal.reason())
                .increment();
        return match.record(refusal, clock.millis()).toResponse();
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
