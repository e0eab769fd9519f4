package dev.jeton.processor.owner;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class IdleBackoffTest {
    private final AtomicLong nanos = new AtomicLong();
    private final IdleBackoff backoff = new IdleBackoff(nanos::get);

    @Test
    void threadDoesNotRestWhileCallersKeepWaiting() {
        nanos.addAndGet(IdleBackoff.IDLE_AFTER.toNanos());
        backoff.reset();
        nanos.addAndGet(IdleBackoff.IDLE_AFTER.toNanos() - 1);

        assertThat(settledState(rester())).isEqualTo(Thread.State.TERMINATED);
    }

    @Test
    void callerWakesEveryRestingThread() throws InterruptedException {
        nanos.addAndGet(IdleBackoff.IDLE_AFTER.toNanos());
        Thread one = rester();
        Thread other = rester();
        assertThat(settledState(one)).isEqualTo(Thread.State.TIMED_WAITING);
        assertThat(settledState(other)).isEqualTo(Thread.State.TIMED_WAITING);

        backoff.reset();

        one.join();
        other.join();
    }

    private Thread rester() {
        Thread thread = new Thread(() -> backoff.pauseIfIdle(Duration.ofDays(1)));
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static Thread.State settledState(Thread thread) {
        Thread.State state = thread.getState();
        while (state != Thread.State.TERMINATED && state != Thread.State.TIMED_WAITING) {
            Thread.yield();
            state = thread.getState();
        }
        return state;
    }
}
