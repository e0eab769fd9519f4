package dev.jeton.gateway.token.delivery;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.gateway.token.log.SweptTime;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Delivery;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.DeliveryLog;
import dev.jeton.state.query.RegionTime;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.query.UnavailableException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.LongSupplier;
import java.util.function.ToIntBiFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A gateway's share in telling receivers of revocations. It rests until some realm has a receiver, and so costs others neither a
 * topic nor a read of the events. Thread-safe.
 */
public final class Deliveries implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Deliveries.class);
    private static final Duration LOOK_INTERVAL = Duration.ofSeconds(1);
    private static final Duration REST = Duration.ofMillis(250);
    private static final Duration LEAST_REST = Duration.ofMillis(5);
    private static final Duration REVIEW_INTERVAL = Duration.ofSeconds(2);

    private final DeliveryLog log;
    private final KeyRing keys;
    private final TokenService tokens;
    private final Sender sender;
    private final Outcomes outcomes;
    private final CompletableFuture<Outbox> opened = new CompletableFuture<>();
    private final CompletableFuture<Void> read = new CompletableFuture<>();
    private final ScheduledExecutorService threads =
            Executors.newScheduledThreadPool(2, new DefaultThreadFactory("jeton-outbox", true));
    private volatile Set<Integer> ownPartitions = Set.of();
    private volatile String lastProblem = "";

    public Deliveries(DeliveryLog log, KeyRing keys, TokenService tokens, Sender sender, MeterRegistry meters) {
        this.log = log;
        this.keys = keys;
        this.tokens = tokens;
        this.sender = sender;
        this.outcomes = new Outcomes(meters);
    }

    public void start() {
        outcomes.register();
        gauge("jeton.deliveries.waiting", Outbox::countWaiting);
        gauge(
                "jeton.deliveries.failed",
                (outbox, receiver) -> outbox.failed(receiver).size());
        repeat(LOOK_INTERVAL, () -> {
            if (!opened.isDone() && isNeeded()) {
                open();
            }
        });
    }

    public boolean isNeeded() {
        return opened.isDone()
                || sender.settings().get().realms().values().stream()
                        .anyMatch(realm -> realm.revocation().signals().isPresent()
                                || realm.backchannelLogoutClients().findAny().isPresent());
    }

    /** The outbox, with all that was written to it before the call. */
    public CompletableFuture<Outbox> outbox(Deadline deadline) {
        return opened.copy()
                .orTimeout(deadline.leftAt(System.nanoTime()).toNanos(), NANOSECONDS)
                .exceptionally(failure -> {
                    throw new UnavailableException("the topic " + Topics.OUTBOX + " cannot be opened");
                })
                .thenCompose(outbox -> outbox.catchUp(deadline).thenApply(current -> outbox));
    }

    public Outcomes outcomes() {
        return outcomes;
    }

    private void open() {
        Outbox outbox = Outbox.following(log.openOutbox());
        opened.complete(outbox);
        RegionTime time = new SweptTime(tokens);
        Fanout fanout = new Fanout(
                outbox, sender.settings(), keys.region(), new GrantSearch(tokens), sender.events(), outcomes);
        // A clock that is behind must not make a new delivery look overdue.
        LongSupplier nowMs = () -> time.latestOr(sender.clock().millis())
                .orElseThrow(() -> new UnavailableException("no processor answers"));
        log.share(
                new DeliveryLog.Worker() {
                    @Override
                    public void own(Set<Integer> partitions) {
                        ownPartitions = partitions;
                    }

                    @Override
                    public void handle(List<DeliveryLog.Fact> facts) {
                        fanout.handle(facts, nowMs);
                    }
                },
                () -> keys.regions().accepted());
        Courier courier = new Courier(outbox, sender::send, outcomes, System::nanoTime);
        repeat(LEAST_REST, () -> {
            // Not before the topic has been read, where a delivery's removal may still follow it.
            if (!read.isDone()) {
                outbox.catchUp(Outbox.deadline()).thenAccept(read::complete).join();
            }
            CompletableFuture.anyOf(outbox.whenChanged(REST), courier.sendDue(this::isOwn))
                    .join();
        });
        OutboxUpkeep upkeep = new OutboxUpkeep(outbox, time, outcomes);
        repeat(REVIEW_INTERVAL, () -> {
            if (read.isDone()) {
                upkeep.review(this::isOwn);
            }
        });
    }

    private boolean isOwn(Delivery delivery) {
        return ownPartitions.contains(Math.floorMod(delivery.getPartition(), tokens.partitions()));
    }

    private void gauge(String name, ToIntBiFunction<Outbox, Receiver> count) {
        Gauge.builder(
                        name,
                        () -> opened.isDone()
                                ? opened.join().receivers().stream()
                                        .mapToInt(receiver -> count.applyAsInt(opened.join(), receiver))
                                        .sum()
                                : 0)
                .register(outcomes.meters());
    }

    private void repeat(Duration interval, Runnable task) {
        Runnable surviving = () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                String problem = String.valueOf(UnavailableException.unwrap(e).getMessage());
                // Once, since a missing right lasts.
                if (!threads.isShutdown() && !problem.equals(lastProblem)) {
                    LOG.warn("Logout tokens and security events are held up: {}", problem);
                }
                lastProblem = problem;
            }
        };
        var unused = threads.scheduleWithFixedDelay(surviving, 0, interval.toNanos(), NANOSECONDS);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
