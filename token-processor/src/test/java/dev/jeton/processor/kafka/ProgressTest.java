package dev.jeton.processor.kafka;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private final List<Long> reports = new ArrayList<>();
    private long nanos;
    private final Progress progress = new Progress(reports::add, () -> nanos);

    @Test
    void shortJobIsSilentHoweverSlow() {
        nanos = SECONDS.toNanos(60);
        progress.add(9_999);

        assertThat(progress.hasReported()).isFalse();
        assertThat(reports).isEmpty();
    }

    @Test
    void longJobReportsAtMostEveryTwoSeconds() {
        for (int second = 0; second < 5; second++) {
            nanos = SECONDS.toNanos(second);
            progress.add(10_000);
        }

        assertThat(reports).containsExactly(10_000L, 30_000L, 50_000L);
    }
}
