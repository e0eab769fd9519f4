package dev.jeton.processor.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class EarlyCommitsTest {
    private final AtomicLong nanos = new AtomicLong();
    private final EarlyCommits commits = new EarlyCommits(nanos::get);
    private final AtomicInteger requested = new AtomicInteger();
    private final Runnable commit = requested::incrementAndGet;

    @Test
    void firstRevocationIsCommittedAtOnceAndTheGapFollowsHoweverLongThatTakes() {
        commits.want(commit);
        assertThat(commits.beforePoll()).contains(Duration.ZERO);
        commits.afterPoll();
        nanos.addAndGet(10 * EarlyCommits.LEAST_GAP.toNanos());

        commits.want(commit);
        assertThat(commits.beforePoll()).contains(EarlyCommits.LEAST_GAP);
        commits.afterPoll();
        assertThat(requested).hasValue(1);

        nanos.addAndGet(EarlyCommits.LEAST_GAP.toNanos());
        commits.afterPoll();
        assertThat(requested).hasValue(2);
        assertThat(commits.beforePoll()).isEmpty();
    }

    @Test
    void closedTaskIsNotAsked() {
        commits.want(commit);
        commits.forget(commit);
        commits.afterPoll();

        assertThat(requested).hasValue(0);
    }
}
