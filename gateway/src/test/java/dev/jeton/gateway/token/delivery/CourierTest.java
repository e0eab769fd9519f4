package dev.jeton.gateway.token.delivery;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.gateway.MemoryTopic;
import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.SweepTime;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CourierTest {
    private static final Sender.Result DELIVERED = new Sender.Result(Outcomes.Outcome.DELIVERED, "");

    private final Outbox outbox = Outbox.following(new MemoryTopic().view());
    private final Outcomes outcomes = new Outcomes(new SimpleMeterRegistry());
    private final List<String> attempts = new ArrayList<>();
    private Function<Delivery, CompletableFuture<Sender.Result>> receiver =
            delivery -> completedFuture(Sender.Result.retry("It answered 503."));
    private long nanos;

    private final Courier courier = new Courier(
            outbox,
            (delivery, stream) -> {
                attempts.add(delivery.getId());
                return receiver.apply(delivery);
            },
            outcomes,
            () -> nanos);

    @Test
    void receiverThatIsDownForAnHourIsTriedEachMinuteAndThenGetsAll() {
        enqueue("app", 30);
        pass(Duration.ofHours(1));
        assertThat(attempts).hasSizeBetween(60, 100);

        attempts.clear();
        receiver = delivery -> completedFuture(DELIVERED);
        pass(Courier.LONGEST_PAUSE.plusSeconds(5));

        assertThat(attempts).hasSize(30).doesNotHaveDuplicates();
        assertThat(outbox.receivers()).isEmpty();
    }

    @Test
    void neitherASilentReceiverNorADeliveryThatAlwaysFailsHoldsUpTheRest() {
        enqueue("silent", 100);
        enqueue("app", 30);
        receiver = delivery -> delivery.getClientId().equals("silent")
                ? new CompletableFuture<>()
                : completedFuture(
                        delivery.getId().equals("app0") ? Sender.Result.retry("It answered 500.") : DELIVERED);

        pass(Duration.ofSeconds(10));

        assertThat(attempts).filteredOn(id -> id.startsWith("silent")).hasSize(Courier.AT_ONCE);
        assertThat(outbox.waiting(logoutOf("app"), any -> true, 100))
                .extracting(Delivery::getId)
                .containsExactly("app0");
    }

    @Test
    void newDeliveryDoesNotWaitBehindThoseThatKeepFailing() {
        enqueue("app", 20);
        pass(Duration.ofMinutes(10));
        attempts.clear();

        outbox.put(
                        List.of(Delivery.newBuilder()
                                .setId("new")
                                .setRealm("alpha")
                                .setClientId("app")
                                .build()),
                        Outbox.deadline())
                .join();
        pass(Duration.ofSeconds(3));

        assertThat(attempts).contains("new");
    }

    @Test
    void deliveriesAreGivenUpByTheRegionsTimeAloneAndOnlyTheLatestFailuresStay() {
        enqueue("app", 150);
        new OutboxUpkeep(outbox, Optional::empty, outcomes).review(any -> true);
        reviewAt(OutboxUpkeep.PATIENCE);
        assertThat(outbox.countWaiting(logoutOf("app"))).isEqualTo(150);

        reviewAt(OutboxUpkeep.PATIENCE.plusSeconds(1));
        assertThat(outbox.countWaiting(logoutOf("app"))).isZero();
        assertThat(outbox.failed(logoutOf("app"))).hasSize(OutboxUpkeep.MAX_FAILURES);

        reviewAt(OutboxUpkeep.FAILURES_KEPT.plusSeconds(1));
        assertThat(outbox.receivers()).isEmpty();
    }

    @Test
    void fullQueuesLeaveRoomForOtherReceivers() {
        enqueue("one", Outbox.MAX_PER_RECEIVER);
        enqueue("two", Outbox.MAX_PER_RECEIVER);

        assertThat(outbox.hasRoomFor(logoutOf("one"))).isFalse();
        assertThat(outbox.hasRoomFor(logoutOf("app"))).isTrue();
    }

    private void reviewAt(Duration time) {
        new OutboxUpkeep(
                        outbox,
                        () -> Optional.of(SweepTime.newBuilder()
                                .setCurrentMs(time.toMillis())
                                .build()),
                        outcomes)
                .review(any -> true);
    }

    private void pass(Duration time) {
        for (long end = nanos + time.toNanos(); nanos < end; nanos += SECONDS.toNanos(1)) {
            courier.sendDue(any -> true);
        }
    }

    private void enqueue(String client, int count) {
        outbox.put(
                        IntStream.range(0, count)
                                .mapToObj(i -> Delivery.newBuilder()
                                        .setId(client + i)
                                        .setRealm("alpha")
                                        .setClientId(client)
                                        .build())
                                .toList(),
                        Outbox.deadline())
                .join();
    }

    private static Receiver logoutOf(String client) {
        return new Receiver("alpha", client, Receiver.Channel.LOGOUT);
    }
}
