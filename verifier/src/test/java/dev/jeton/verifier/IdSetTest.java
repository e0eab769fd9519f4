package dev.jeton.verifier;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IdSetTest {
    @Test
    void holdsExactlyWhatHasNotExpiredAsItGrows() {
        Random random = new Random(1);
        List<byte[]> ids = Stream.generate(() -> id(random)).limit(20_000).toList();
        IdSet set = new IdSet();

        IntStream.range(0, ids.size()).forEach(i -> set.add(ids.get(i), i % 2 == 0 ? 10 : 20, 0));
        set.add(ids.get(0), 30, 0);
        set.add(ids.get(1), 5, 0);

        assertThat(ids).allMatch(set::contains);
        assertThat(Stream.generate(() -> id(random)).limit(20_000)).noneMatch(set::contains);
        set.forget(10);
        assertThat(IntStream.range(0, ids.size())).allMatch(i -> set.contains(ids.get(i)) == (i == 0 || i % 2 == 1));
    }

    @Test
    void readerNeverMissesAnIdWhileTheWriterGrowsTheTable() {
        Random random = new Random(2);
        IdSet set = new IdSet();
        byte[] first = id(random);
        set.add(first, 10, 0);

        CompletableFuture<Void> writing = CompletableFuture.runAsync(
                () -> Stream.generate(() -> id(random)).limit(300_000).forEach(id -> set.add(id, 10, 0)));

        while (!writing.isDone()) {
            assertThat(set.contains(first)).isTrue();
        }
        assertThat(set.size()).isEqualTo(300_001);
    }

    private static byte[] id(Random random) {
        byte[] id = new byte[16];
        random.nextBytes(id);
        return id;
    }
}
