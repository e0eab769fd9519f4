package dev.jeton.gateway.token.delivery;

import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.SignalStream;
import dev.jeton.schemas.internal.SweepTime;
import dev.jeton.state.query.RegionTime;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives up on deliveries that have waited too long, and removes those that nobody needs. It goes by the region's time. Blocks. */
record OutboxUpkeep(Outbox outbox, RegionTime regionTime, Outcomes outcomes) {
    static final Duration PATIENCE = Duration.ofDays(3);
    static final Duration FAILURES_KEPT = Duration.ofDays(7);
    static final int MAX_FAILURES = 100;

    private static final Logger LOG = LoggerFactory.getLogger(OutboxUpkeep.class);
    private static final int BATCH = 5_000;

    void review(Predicate<Delivery> isOwn) {
        RegionTime time = regionTime.once();
        for (Receiver receiver : outbox.receivers()) {
            outbox.remove(outbox.waiting(receiver, isOwn.and(this::isUnwanted), BATCH), Outbox.deadline())
                    .join();
            // The time is read first, and not under the outbox's lock.
            long nowMs = time.read().map(SweepTime::getCurrentMs).orElse(0L);
            giveUp(
                    receiver,
                    outbox.waiting(
                            receiver,
                            isOwn.and(delivery -> delivery.getCreatedAtMs() + PATIENCE.toMillis() < nowMs),
                            BATCH));
            List<Delivery> failed = outbox.failed(receiver);
            outbox.remove(
                            IntStream.range(0, failed.size())
                                    .filter(i -> i < failed.size() - MAX_FAILURES
                                            || failed.get(i).getCreatedAtMs() + FAILURES_KEPT.toMillis() < nowMs)
                                    .mapToObj(failed::get)
                                    .filter(isOwn)
                                    .toList(),
                            Outbox.deadline())
                    .join();
        }
    }

    // A delivery follows its stream in the topic, so a stream that is missing here has been deleted.
    private boolean isUnwanted(Delivery delivery) {
        return !delivery.getStreamId().isEmpty()
                && outbox.streamOf(delivery.getRealm(), delivery.getClientId())
                        .filter(stream -> stream.getId().equals(delivery.getStreamId())
                                && stream.getStatus() != SignalStream.Status.DISABLED)
                        .isEmpty();
    }

    private void giveUp(Receiver receiver, List<Delivery> overdue) {
        if (overdue.isEmpty()) {
            return;
        }
        String why = "It was not taken within " + PATIENCE.toDays() + " days.";
        outbox.put(
                        overdue.stream()
                                .map(delivery ->
                                        Outbox.givenUp(delivery, (why + " " + delivery.getLastError()).strip()))
                                .toList(),
                        Outbox.deadline())
                .join();
        outcomes.count(receiver, Outcomes.Outcome.FAILED, overdue.size());
        LOG.error(
                "Gave up {} deliveries to the client {} of the realm {}. {}",
                overdue.size(),
                receiver.clientId(),
                receiver.realm(),
                why);
    }
}
