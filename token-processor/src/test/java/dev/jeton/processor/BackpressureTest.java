package dev.jeton.processor;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackpressureTest {
    private final AtomicLong nanos = new AtomicLong();
    private final AtomicLong written = new AtomicLong();
    private volatile OptionalLong applied = OptionalLong.of(0);
    private final Backpressure backpressure = new Backpressure(() -> completedFuture(applied), nanos::get);

    @Test
    void writesStayWithinAWindowOfTheOwnerAndGoOnAsItDoes() {
        List<CompletableFuture<Void>> writes = write(1_000);
        assertThat(written.get()).isEqualTo(Backpressure.MIN_WINDOW);

        applied = OptionalLong.of(100);
        await().until(() -> written.get() == 100 + Backpressure.MIN_WINDOW);

        applied = OptionalLong.of(1_000);
        await().until(() -> writes.stream().allMatch(CompletableFuture::isDone));
        assertThat(written.get()).isEqualTo(1_000);
    }

    @Test
    void writeThatFindsNoRoomInTimeIsNeverMade() {
        write(Backpressure.MIN_WINDOW);

        CompletableFuture<Void> late = backpressure.run(
                () -> completedFuture(-1 - written.addAndGet(1_000)), Deadlines.after(Duration.ofMillis(1)));

        assertThatThrownBy(late::join).hasCauseInstanceOf(UnavailableException.class);
        applied = OptionalLong.of(Backpressure.MIN_WINDOW);
        write(1).get(0).join();
        assertThat(written.get()).isEqualTo(Backpressure.MIN_WINDOW + 1);
    }

    @Test
    void writesGoOnWithoutAnOwner() {
        List<CompletableFuture<Void>> writes = write(1_000);
        applied = OptionalLong.empty();

        writes.forEach(CompletableFuture::join);
        assertThat(write(1_000)).allMatch(CompletableFuture::isDone);
    }

    @Test
    void writesGoOnPastAnOwnerThatIsStuck() {
        List<CompletableFuture<Void>> writes = write(1_000);
        nanos.addAndGet(Backpressure.STALL_TIMEOUT.toNanos());

        writes.forEach(CompletableFuture::join);
        assertThat(written.get()).isEqualTo(1_000);
    }

    private List<CompletableFuture<Void>> write(int count) {
        return Stream.generate(() -> backpressure.run(
                        () -> completedFuture(written.incrementAndGet()), Deadlines.after(Duration.ofSeconds(30))))
                .limit(count)
                .toList();
    }
}
