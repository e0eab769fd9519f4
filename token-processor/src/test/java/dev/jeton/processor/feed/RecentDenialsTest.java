package dev.jeton.processor.feed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.query.DenialLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RecentDenialsTest {
    private final RecentDenials window = new RecentDenials(List.of(100L, 0L));

    @Test
    void followerThatKeepsUpGetsEveryRecordOnceInBoundedPages() {
        LongStream.range(0, 3_000)
                .forEach(i -> window.add(
                        0, 100 + 2 * i, Stored.newBuilder().setClockMs(i).build()));
        List<Long> seen = new ArrayList<>();

        for (DenialLog.Page page = read(100, 0).orElseThrow();
                !page.entries().isEmpty();
                page = window.read(page.next()).orElseThrow()) {
            assertThat(page.entries()).hasSizeLessThan(1_100);
            page.entries().forEach(entry -> seen.add(entry.value().getClockMs()));
        }

        assertThat(seen).isEqualTo(LongStream.range(0, 3_000).boxed().toList());
    }

    @Test
    void nothingIsHeldForAFollowerThatFallsBehind() {
        LongStream.range(100, 100_000).forEach(offset -> window.add(0, offset, Stored.getDefaultInstance()));

        assertThat(read(80_000, 0)).isEmpty();
        assertThat(read(85_000, 0))
                .as("in the room that the other partition leaves")
                .isPresent();
        assertThat(read(99_000, 1)).as("ahead of this gateway").isEmpty();
    }

    private Optional<DenialLog.Page> read(long first, long second) {
        return window.read(new DenialLog.Position(1, List.of(first, second)));
    }
}
