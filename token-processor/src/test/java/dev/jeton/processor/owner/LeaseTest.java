package dev.jeton.processor.owner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.schemas.internal.Tick;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LeaseTest {
    private static final long ME = 1;
    private static final long RIVAL = 2;

    private final List<Tick> written = new ArrayList<>();
    private final AtomicLong nanos = new AtomicLong();

    private final Lease lease = new Lease(ME, new Rivals(0, Optional::empty, nanos::get), written::add, nanos::get);
    private final Deadline distant = Deadlines.after(Duration.ofMinutes(1));

    @Test
    void isNotHeldUntilAnOwnTickHasComeBack() {
        lease.tick();
        lease.applied(0, Tick.newBuilder().setOwner(RIVAL).build());
        assertThat(lease.isHeld()).isFalse();

        applyTick(0);
        assertThat(lease.isHeld()).isTrue();
    }

    @Test
    void runsFromWhenTheTickWasSentNotFromWhenItCameBack() {
        lease.tick();
        nanos.addAndGet(Lease.DURATION.toNanos() + 1);

        applyTick(0);

        assertThat(lease.isHeld()).isFalse();
    }

    @Test
    void missesShareOneTickThatWasSentAfterThem() {
        lease.tick();
        nanos.incrementAndGet();
        List<CompletableFuture<Void>> misses =
                Stream.generate(() -> lease.whenCurrent(distant)).limit(50).toList();

        applyTick(0);
        assertThat(misses).noneMatch(CompletableFuture::isDone);
        applyTick(1);
        assertThat(misses).allMatch(CompletableFuture::isDone);
        assertThat(written).hasSize(2);
    }

    @Test
    void resignationVouchesForEarlierLeasesOnlyOnceTheyHaveLapsed() {
        lease.applied(0, Tick.newBuilder().setOwner(RIVAL).build());
        lease.resign(7);
        nanos.addAndGet(Lease.DURATION.toNanos());
        lease.resign(7);

        assertThat(written).map(Tick::getLeasesOverBefore).containsExactly(0L, 7L);
    }

    @Test
    void waiterIsToldWhenTheLogStaysSilent() {
        CompletableFuture<Void> held = lease.whenHeld(Deadlines.after(Duration.ofMillis(10)));

        assertThatThrownBy(held::join).hasCauseInstanceOf(UnavailableException.class);
    }

    private void applyTick(int index) {
        lease.applied(index, written.get(index));
    }
}
