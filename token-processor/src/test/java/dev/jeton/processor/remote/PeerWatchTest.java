package dev.jeton.processor.remote;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.processor.owner.LogEnd;
import dev.jeton.processor.owner.Owner;
import dev.jeton.schemas.internal.Ownership;
import dev.jeton.schemas.internal.Reply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PeerWatchTest implements PeerWatch.Group {
    private final List<String> evicted = new ArrayList<>();
    private final Map<Integer, LogEnd> logEnds = new HashMap<>();
    private boolean answers = true;
    private boolean writes;
    private long end = 40;

    private final PeerWatch.Peer peer = new PeerWatch.Peer(
            Ownership.newBuilder().setProcess("jeton-a-").build(),
            Set.of(3),
            (call, deadline) -> completedFuture(
                    answers ? Reply.newBuilder().setServing(false).build() : Owner.NOT_SERVED));
    private final PeerWatch watch = new PeerWatch(() -> List.of(peer), this, logEnds::put);

    @Test
    void silentPeerIsEvictedOnceAfterASecond() {
        rounds(1);
        answers = false;
        rounds(PeerWatch.SILENT_ROUNDS);
        assertThat(evicted).isEmpty();
        assertThat(logEnds.get(3).offset()).isEqualTo(40);

        rounds(1);
        assertThat(evicted).containsExactly("jeton-a-");
        rounds(100);
        assertThat(evicted).hasSize(1);
    }

    @Test
    void answerStartsTheCountAgain() {
        for (int pause = 0; pause < 5; pause++) {
            answers = true;
            rounds(1);
            answers = false;
            rounds(PeerWatch.SILENT_ROUNDS - 1);
        }
        assertThat(evicted).isEmpty();
    }

    @Test
    void peerThatOnlyThisNodeCannotReachStays() {
        rounds(1);
        answers = false;
        writes = true;
        rounds(100);
        assertThat(evicted).isEmpty();
    }

    @Test
    void peerThatHasNeverAnsweredIsLeftToKafka() {
        answers = false;
        rounds(100);
        assertThat(evicted).isEmpty();
    }

    private void rounds(int count) {
        for (int round = 0; round < count; round++) {
            watch.run();
        }
    }

    @Override
    public Map<Integer, Long> endsOf(String topic, Set<Integer> partitions) {
        return Map.of(3, writes ? ++end : end);
    }

    @Override
    public boolean evict(String process) {
        return evicted.add(process);
    }
}
