package dev.jeton.gateway.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jeton.gateway.MemoryTopic;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FoundingTest {
    private final MasterKey master = MasterKey.parse(MasterKey.generateBase64()).orElseThrow();
    private final MemoryTopic topic = new MemoryTopic();

    @ParameterizedTest
    @CsvSource({"1, us", "2, eu", "3, eu"})
    void firstToBidWinsForEverWhereverARivalCutsIn(int beforeWrite, String winner) {
        SharedTopic slow = interrupted(beforeWrite, () -> catchThrowable(() -> open(topic.view(), "us")));

        catchThrowable(() -> open(slow, "eu"));
        topic.compact();

        assertThat(open(topic.view(), winner).region()).isEqualTo(winner);
        assertThatThrownBy(() -> open(topic.view(), winner.equals("eu") ? "us" : "eu"))
                .hasMessageContaining("holds the region '" + winner);
    }

    @Test
    void losersRecordFromReleaseOneIsOverwrittenBeforeCompactionKeepsIt() {
        MemoryTopic elsewhere = new MemoryTopic();
        open(elsewhere.view(), "us");
        open(topic.view(), "eu");
        topic.records.addAll(elsewhere.records);

        open(topic.view(), "eu");
        topic.compact();

        assertThat(open(topic.view(), "eu").region()).isEqualTo("eu");
    }

    @Test
    void topicIdsCanChangeAndSurviveARewrap() {
        KeyRing ring = open(topic.view(), "eu");
        TopicIds repaired = TopicIds.newBuilder().setRepairs(1).build();
        MasterKey next = MasterKey.parse(MasterKey.generateBase64()).orElseThrow();

        ring.put(repaired);
        ring.copyTo(next);

        assertThat(KeyRing.openExisting(topic.view(), next).topics()).isEqualTo(repaired);
    }

    private KeyRing open(SharedTopic view, String region) {
        return KeyRing.open(view, master, region, 4, TopicIds.getDefaultInstance());
    }

    private SharedTopic interrupted(int beforeWrite, Runnable rival) {
        SharedTopic view = topic.view();
        AtomicInteger writes = new AtomicInteger();
        return new SharedTopic() {
            @Override
            public void follow(BiConsumer<String, byte[]> reader) {
                view.follow(reader);
            }

            @Override
            public CompletableFuture<Void> publish(String key, byte[] value) {
                if (writes.incrementAndGet() == beforeWrite) {
                    rival.run();
                }
                return view.publish(key, value);
            }

            @Override
            public CompletableFuture<Void> catchUp(Deadline deadline) {
                return view.catchUp(deadline);
            }
        };
    }
}
