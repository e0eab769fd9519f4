package dev.jeton.gateway.token.delivery;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.SignalStream;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which deliveries are sent now, and records how each attempt has ended. A receiver that fails is tried with one delivery at
 * a time, after a pause that doubles. A new delivery waits only the first pause, since the fault may lie with the ones that failed.
 * Thread-safe.
 */
final class Courier {
    static final int AT_ONCE = 8;
    static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
    static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

    private static final Logger LOG = LoggerFactory.getLogger(Courier.class);

    /** Makes one attempt. */
    interface Post {
        CompletableFuture<Sender.Result> send(Delivery delivery, Optional<SignalStream> stream);
    }

    /** The attempts at one receiver. */
    private static final class Attempts {
        final Set<String> underWay = new HashSet<>();
        Duration pause = Duration.ZERO;
        long pausedAtNanos;
        long failedAtNanos;
    }

    private final Outbox outbox;
    private final Post post;
    private final Outcomes outcomes;
    private final LongSupplier nanos;
    private final Map<Receiver, Attempts> attempts = new HashMap<>();

    Courier(Outbox outbox, Post post, Outcomes outcomes, LongSupplier nanos) {
        this.outbox = outbox;
        this.post = post;
        this.outcomes = outcomes;
        this.nanos = nanos;
    }

    /** Starts every attempt that is due among the deliveries that are this gateway's. Completes when any of them has ended. */
    CompletableFuture<?> sendDue(Predicate<Delivery> isOwn) {
        Set<Receiver> receivers = outbox.receivers();
        forgetAllBut(receivers);
        List<CompletableFuture<?>> started = new ArrayList<>();
        for (Receiver receiver : receivers) {
            Optional<SignalStream> stream = outbox.streamOf(receiver.realm(), receiver.clientId())
                    .filter(any -> receiver.channel() == Receiver.Channel.SIGNALS);
            boolean pushed = receiver.channel() == Receiver.Channel.LOGOUT
                    || stream.filter(found -> found.getStatus() == SignalStream.Status.ENABLED
                                    && !found.getSealedPush().isEmpty())
                            .isPresent();
            if (pushed) {
                String streamId = stream.map(SignalStream::getId).orElse("");
                claim(receiver, isOwn.and(delivery -> delivery.getStreamId().equals(streamId)))
                        .forEach(delivery -> started.add(attempt(delivery, stream)));
            }
        }
        return CompletableFuture.anyOf(started.toArray(CompletableFuture<?>[]::new));
    }

    private synchronized void forgetAllBut(Set<Receiver> receivers) {
        attempts.entrySet()
                .removeIf(known -> !receivers.contains(known.getKey())
                        && known.getValue().underWay.isEmpty());
    }

    private synchronized List<Delivery> claim(Receiver receiver, Predicate<Delivery> test) {
        Attempts own = attempts.computeIfAbsent(receiver, any -> new Attempts());
        long now = nanos.getAsLong();
        int room = (own.pause.isZero() ? AT_ONCE : 1) - own.underWay.size();
        if (room <= 0 || (!own.pause.isZero() && now - own.failedAtNanos < FIRST_PAUSE.toNanos())) {
            return List.of();
        }
        boolean mayRetry = own.pause.isZero() || now - own.pausedAtNanos >= own.pause.toNanos();
        List<Delivery> due = outbox.waiting(
                receiver,
                test.and(delivery -> !own.underWay.contains(delivery.getId())
                        && (mayRetry || delivery.getLastError().isEmpty())),
                room);
        due.forEach(delivery -> own.underWay.add(delivery.getId()));
        return due;
    }

    private CompletableFuture<?> attempt(Delivery delivery, Optional<SignalStream> stream) {
        return completedFuture(delivery)
                .thenCompose(same -> post.send(delivery, stream))
                .thenCompose(result ->
                        record(delivery, result).thenApply(written -> result.outcome() == Outcomes.Outcome.RETRIED))
                .handle((retry, failure) -> {
                    if (failure != null && !UnavailableException.caused(failure)) {
                        LOG.error("A delivery could not be made.", failure);
                    }
                    return finish(delivery, failure != null || retry);
                });
    }

    private CompletableFuture<Void> record(Delivery delivery, Sender.Result result) {
        outcomes.count(Receiver.of(delivery), result.outcome(), 1);
        if (result.outcome() == Outcomes.Outcome.DELIVERED) {
            return outbox.remove(List.of(delivery), Outbox.deadline());
        }
        boolean failed = result.outcome() == Outcomes.Outcome.FAILED;
        if (failed) {
            LOG.warn(
                    "The client {} of the realm {} has refused a delivery. {}",
                    delivery.getClientId(),
                    delivery.getRealm(),
                    result.error());
        }
        return outbox.put(
                List.of(delivery.toBuilder()
                        .setFailed(failed)
                        .setLastError(result.error())
                        .build()),
                Outbox.deadline());
    }

    private synchronized boolean finish(Delivery delivery, boolean backOff) {
        Attempts own = requireNonNull(attempts.get(Receiver.of(delivery)));
        long now = nanos.getAsLong();
        if (!backOff) {
            own.pause = Duration.ZERO;
        } else {
            own.failedAtNanos = now;
            // Attempts that fail within one pause count once.
            if (own.pause.isZero() || now - own.pausedAtNanos >= own.pause.toNanos()) {
                own.pause = own.pause.isZero()
                        ? FIRST_PAUSE
                        : Collections.min(List.of(own.pause.multipliedBy(2), LONGEST_PAUSE));
                own.pausedAtNanos = now;
            }
        }
        return own.underWay.remove(delivery.getId());
    }
}
