package dev.jeton.processor.owner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.internal.Tick;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class RivalsTest {
    private static final Tick TICK = Tick.newBuilder().setOwner(2).build();
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final AtomicLong nanos = new AtomicLong(SECOND.toNanos());

    @Test
    void firstOwnerWaitsForNobody() {
        assertThat(resumedAt(0, Optional.empty()).untilLapsed()).isZero();
    }

    @Test
    void successorWaitsOutALeaseThatItHasNotSeen() {
        Rivals rivals = resumedAt(10, Optional.empty());
        assertThat(rivals.untilLapsed()).isEqualTo(Lease.DURATION);

        nanos.addAndGet(Lease.DURATION.toNanos());
        assertThat(rivals.untilLapsed()).isZero();
    }

    @Test
    void waitCountsFromWhenTheLogWasSeenToEndAfterTheTick() {
        Rivals rivals = resumedAt(10, Optional.of(new LogEnd(12, 0)));
        rivals.applied(11, TICK);
        assertThat(rivals.untilLapsed()).isEqualTo(Lease.DURATION.minus(SECOND));

        rivals.applied(12, TICK);
        assertThat(rivals.untilLapsed()).isEqualTo(Lease.DURATION);
        assertThat(resumedAt(13, Optional.of(new LogEnd(12, 0))).untilLapsed()).isEqualTo(Lease.DURATION);
    }

    @Test
    void onlyTheResignationOfAnOwnerThatHasSeenAllEndsTheWait() {
        Rivals rivals = resumedAt(10, Optional.empty());
        rivals.applied(10, TICK);
        rivals.applied(
                11, TICK.toBuilder().setResigned(true).setLeasesOverBefore(9).build());
        assertThat(rivals.untilLapsed()).isEqualTo(Lease.DURATION);

        rivals.applied(
                12, TICK.toBuilder().setResigned(true).setLeasesOverBefore(10).build());
        assertThat(rivals.untilLapsed()).isZero();
    }

    private Rivals resumedAt(long offset, Optional<LogEnd> seen) {
        return new Rivals(offset, () -> seen, nanos::get);
    }
}
