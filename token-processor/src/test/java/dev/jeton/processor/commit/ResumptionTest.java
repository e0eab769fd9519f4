package dev.jeton.processor.commit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.Topics;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResumptionTest {
    private static final OffsetStamp STAMP = OffsetStamp.ofLog("log");

    @ParameterizedTest
    @CsvSource({"in step, 51, 51", "expired, 0, 51", "reset to the end, 90, 51"})
    void taskResumesAfterWhatWasCommittedWhateverTheGroupsOffset(String how, long groupOffset, long expected) {
        Resumption resumption = resume(groupOffset, tail("cts", 50), tail("denylist", 48));

        assertThat(resumption).as(how).isEqualTo(new Resumption(expected, List.of(), Optional.empty()));
    }

    @Test
    void abortedPartOfACommitIsWrittenAgainAndAnAbortedAttemptIsNot() {
        Resumption resumption = resume(53, tail("cts", 50, 53, 54), tail("denylist", 40, 45, 52, 54));

        assertThat(resumption.rewrites()).map(Resumption.Rewrite::source).containsExactly(45L, 52L);
        assertThat(resumption.offset()).isEqualTo(53);
    }

    @Test
    void partIsWrittenAgainThoughTheOffsetsWereAbortedToo() {
        Resumption resumption = resume(41, tail("cts", 50), tail("denylist", 40, 45, 52));

        assertThat(resumption.rewrites()).map(Resumption.Rewrite::source).containsExactly(45L);
        assertThat(resumption.offset()).isEqualTo(51);
    }

    @Test
    void factThatWasAbortedTwiceIsWrittenOnce() {
        assertThat(resume(51, tail("cts", 50), tail(Topics.EVENTS, 40, 45, 45, 46))
                        .rewrites())
                .map(Resumption.Rewrite::source)
                .containsExactly(45L, 46L);
    }

    @Test
    void outputOfReleaseOneOrOfAnotherLogLeavesItToTheGroup() {
        ConsumerRecord<byte[], byte[]> bare = new ConsumerRecord<>("cts", 0, 0, new byte[1], new byte[1]);

        assertThat(resume(70, new Tail("cts", Optional.of(bare), List.of()), tail("denylist", 40))
                        .offset())
                .isEqualTo(70);
        assertThat(Resumption.of(List.of(tail("cts", 50)), OffsetStamp.ofLog("another"), 3, 0, 100)
                        .offset())
                .isEqualTo(3);
    }

    @Test
    void logThatHasLostItsEndIsReadFromItsStart() {
        assertThat(resume(500, tail("cts", 400)).offset()).isZero();
    }

    @Test
    void emptyChangelogBesideUsedOnesIsNamed() {
        Tail empty = new Tail("denylist", Optional.empty(), List.of());

        assertThat(resume(51, tail("cts", 50), empty).emptied()).contains("denylist");
        assertThat(resume(0, empty).emptied()).isEmpty();
        assertThat(resume(51, tail("cts", 50), new Tail(Topics.EVENTS, Optional.empty(), List.of()))
                        .emptied())
                .isEmpty();
    }

    private static Resumption resume(long groupOffset, Tail... tails) {
        return Resumption.of(List.of(tails), STAMP, groupOffset, 0, 100);
    }

    private static Tail tail(String topic, long committed, long... aborted) {
        return new Tail(
                topic,
                Optional.of(record(topic, committed)),
                LongStream.of(aborted).mapToObj(source -> record(topic, source)).toList());
    }

    private static ConsumerRecord<byte[], byte[]> record(String topic, long source) {
        ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>(topic, 0, 0, new byte[1], new byte[1]);
        record.headers().add(STAMP.at(source));
        return record;
    }
}
