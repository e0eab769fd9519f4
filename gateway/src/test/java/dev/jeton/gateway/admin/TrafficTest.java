package dev.jeton.gateway.admin;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.http.ErrorCode;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TrafficTest {
    private Instant now = Instant.parse("2026-01-05T09:30:10Z");
    private final Traffic traffic = new Traffic(((InstantSource) () -> now).withZone(ZoneOffset.UTC));

    @Test
    void minuteHasItsRealmsCountsAndLatencies() {
        IntStream.range(0, 98).forEach(any -> traffic.answered("alpha", MILLISECONDS.toNanos(2)));
        IntStream.range(0, 2).forEach(any -> traffic.answered("alpha", MILLISECONDS.toNanos(300)));
        Stream.of(
                        ErrorCode.INVALID_GRANT,
                        ErrorCode.INVALID_CLIENT,
                        ErrorCode.TEMPORARILY_UNAVAILABLE,
                        ErrorCode.AUTHORIZATION_PENDING)
                .forEach(error -> traffic.refused("alpha", error));
        traffic.answered("beta", Long.MAX_VALUE);

        Map<String, Long> last = minutes().get(59);
        assertThat(last)
                .containsEntry("requests", 100L)
                .containsEntry("refused", 2L)
                .containsEntry("failed", 1L);
        assertThat(last.get("medianMicros")).isBetween(2_000L, 2_140L);
        assertThat(last.get("p99Micros")).isBetween(300_000L, 321_000L);
        assertThat(traffic.of("alpha")).containsEntry("until", "2026-01-05T09:31:00.000Z");
    }

    @Test
    void minuteIsForgottenAfterAnHour() {
        traffic.answered("alpha", 1);
        now = now.plus(Duration.ofMinutes(59));
        assertThat(minutes()).hasSize(60).first().extracting("requests").isEqualTo(1L);

        now = now.plus(Duration.ofMinutes(1));
        assertThat(minutes()).extracting("requests").containsOnly(0L);
        traffic.answered("alpha", 1);
        assertThat(minutes().get(59)).containsEntry("requests", 1L);
    }

    @SuppressWarnings("unchecked")
    private List<Map<String, Long>> minutes() {
        return (List<Map<String, Long>>) traffic.of("alpha").get("minutes");
    }
}
