package dev.jeton.gateway.token.log;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.state.id.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class StickyRouteTest {
    private final List<Route> given = new ArrayList<>();
    private int slot;
    private long now;
    private final StickyRoute sticky = new StickyRoute(() -> new Route(1, slot++), () -> now);

    @Test
    void issuesOneAfterAnotherGetRoutesOfTheirOwn() {
        issue(completedFuture(null));
        issue(CompletableFuture.failedFuture(new IllegalStateException()));
        var refused = sticky.with(route -> {
            throw new IllegalStateException();
        });
        issue(completedFuture(null));
        issue(completedFuture(null));

        assertThat(refused).isCompletedExceptionally();
        assertThat(given).hasSize(4).doesNotHaveDuplicates();
    }

    @Test
    void overlappingIssuesShareARouteUntilTheyAreMany() {
        for (int i = 0; i <= StickyRoute.MAX_ISSUES; i++) {
            issue(new CompletableFuture<>());
        }

        assertThat(given.subList(0, StickyRoute.MAX_ISSUES)).containsOnly(given.get(0));
        assertThat(given.get(StickyRoute.MAX_ISSUES)).isNotEqualTo(given.get(0));
    }

    @Test
    void aPartitionThatDoesNotAnswerIsLeft() {
        issue(new CompletableFuture<>());
        now += StickyRoute.MAX_NANOS + 1;
        issue(new CompletableFuture<>());

        assertThat(given).hasSize(2).doesNotHaveDuplicates();
    }

    private void issue(CompletableFuture<Void> outcome) {
        var unused = sticky.with(route -> {
            given.add(route);
            return outcome;
        });
    }
}
